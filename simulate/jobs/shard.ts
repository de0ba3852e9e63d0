import { InputError } from '../../src/errors.js';
import { VERSION } from '../../src/version.generated.js';
import { toJson } from './codec.js';
import { digest, pluginDigests } from './digest.js';
import type { Range } from './executor.js';
import type { Work } from './job.js';
import { runRange, type WorkOptions } from './run.js';
import type { Subtree } from './tree.js';

const MOST_SHARDS = 100_000;

/** Shard `index` of `count`, from 1. */
export interface ShardPlace {
  readonly index: number;
  readonly count: number;
}

/** A share of a run, as plain JSON. `merge` joins a full set into the run's results. */
export interface Shard {
  readonly format: 1;
  readonly version: string;
  readonly command: string;
  readonly shard: ShardPlace;
  /** About the scenario as it was written, which its checked form no longer shows, and about this shard's files. */
  readonly warnings: readonly string[];
  /** The job's input, which holds the scenario. */
  readonly input: unknown;
  /** A digest of each plug-in. */
  readonly plugins: readonly string[];
  /** Of the whole run. */
  readonly chunks: number;
  readonly subtrees: readonly Subtree<unknown>[];
  /** A digest of all the rest. */
  readonly checksum: string;
}

/** A shard's chunks. With more shards than chunks, some have none. */
function shardRange(chunks: number, { index, count }: ShardPlace): Range {
  if (![index, count].every(Number.isInteger) || index < 1 || index > count || count > MOST_SHARDS) {
    throw new InputError(
      `--shard ${index}/${count} is not a shard. Write i/n, with i from 1 to n and n at most ${MOST_SHARDS}, as in 3/8.`,
    );
  }
  return { first: Math.ceil((chunks * (index - 1)) / count), end: Math.ceil((chunks * index) / count) };
}

export async function runShard<Input, Summary, Piece>(
  work: Work<Input, Summary, Piece>,
  { index, count }: ShardPlace,
  options: WorkOptions<Piece> & { readonly warnings?: readonly string[] } = {},
): Promise<Shard> {
  const { job, chunks } = work;
  const input = toJson(work.input);
  const range = shardRange(chunks, { index, count });
  const plugins = await pluginDigests(options.plugins);
  const subtrees = toJson((await runRange(work, range, options)).subtrees) as Subtree<unknown>[];
  const heading = { format: 1, version: VERSION, command: job.name, shard: { index, count } } as const;
  const content = { ...heading, warnings: options.warnings ?? [], input, plugins, chunks, subtrees };
  return { ...content, checksum: await digest(content) };
}
