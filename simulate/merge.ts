import { InputError } from '../src/errors.js';
import { finishSimulation, type SimulateOutput } from './ensemble/finish.js';
import { job, type SimulationPlan } from './ensemble/job.js';
import { fromJson } from './jobs/codec.js';
import { pluginDigests } from './jobs/digest.js';
import type { RunOptions } from './jobs/job.js';
import { matchingFiles } from './jobs/machine.js';
import { orderShards, readShard, type ShardSource } from './jobs/shard-set.js';
import { MergeTree, type Subtree } from './jobs/tree.js';
import { loadPlugins } from './plugins.js';
import type { Summary } from './statistics/summary.js';

export type MergeOptions = Pick<RunOptions, 'plugins' | 'signal' | 'onProgress'>;

/**
 * Joins every shard of a `simulate` run, in any order, into the very output that one run gives. A name may hold `*`.
 * Files are read twice, first to check them and then to merge them, so that thousands need not fit in memory.
 */
export async function merge(shards: readonly ShardSource[], options: MergeOptions = {}): Promise<SimulateOutput> {
  const { run, ordered } = await orderShards(
    shards.flatMap((shard): ShardSource[] => (typeof shard === 'string' ? matchingFiles(shard) : [shard])),
  );
  if (String(await pluginDigests(options.plugins)) !== String(run.plugins)) {
    throw new InputError(
      run.plugins.length === 0
        ? 'the shards were run with no plug-in. Leave out --plugin.'
        : 'give merge the same --plugin files that the shards were run with, unchanged and in the same order.',
    );
  }
  const plugins = await loadPlugins(options.plugins);
  const tree = new MergeTree(job);
  const warned = new Set<string>();
  for (const [i, { source, name }] of ordered.entries()) {
    options.signal?.throwIfAborted();
    const { subtrees, warnings } = await readShard(source, name);
    for (const warning of warnings) warned.add(warning);
    for (const subtree of fromJson(subtrees) as Subtree<Summary>[]) tree.add(subtree);
    options.onProgress?.((i + 1) / ordered.length);
  }
  const output = finishSimulation(fromJson(run.input) as SimulationPlan, tree.root(), plugins);
  return { ...output, warnings: [...new Set([...warned, ...output.warnings])] };
}
