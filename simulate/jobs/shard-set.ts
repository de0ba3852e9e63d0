import { InputError } from '../../src/errors.js';
import { isFields } from '../../src/scenario/fields.js';
import { VERSION } from '../../src/version.generated.js';
import { digest } from './digest.js';
import { readShardFile } from './machine.js';
import type { Shard } from './shard.js';

/** The path of a file that holds a shard, or the shard itself. */
export type ShardSource = string | Shard;

const RUNS_NAMED = 12;

function parse(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const fault = text.trim() === '' ? 'is empty, so its run has not finished' : 'is cut short, or is not JSON';
    throw new InputError(`${name}: the file ${fault}. Run that shard again, saving only its standard output.`);
  }
}

/** A whole shard of this version. Its checksum vouches for its fields. */
export async function readShard(source: ShardSource, name: string): Promise<Shard> {
  const data = typeof source === 'string' ? parse(await readShardFile(source), name) : source;
  if (isFields(data) && isFields(data.error)) {
    throw new InputError(`${name}: that shard's run failed, so run it again. It said: ${data.error.message}`);
  }
  if (!isFields(data) || !isFields(data.shard)) {
    throw new InputError(`${name}: this is not a shard. Give merge what \`simulate --shard i/n\` printed.`);
  }
  if (data.version !== VERSION) {
    throw new InputError(
      `${name}: the shard was made by version ${data.version}, and this is ${VERSION}. Run and merge all with one version.`,
    );
  }
  const { checksum, ...content } = data;
  if (checksum !== (await digest(content))) {
    throw new InputError(`${name}: the shard is damaged or was edited, as its checksum shows. Run that shard again.`);
  }
  return data as unknown as Shard;
}

/** The first place at which two pieces of JSON differ. */
function difference(left: unknown, right: unknown, field: string): string | undefined {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) {
    const [was, is] = [left, right].map((value) => JSON.stringify(value)?.slice(0, 60) ?? 'absent');
    return left === right ? undefined : `${field} is ${is} here and ${was} there`;
  }
  for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
    const found = difference(Reflect.get(left, key), Reflect.get(right, key), field ? `${field}.${key}` : key);
    if (found) return found;
  }
  return undefined;
}

/** Why two shards cannot be of one run, if they cannot. */
function disagreement(first: Shard, other: Shard): string | undefined {
  const [scenario, otherScenario] = [first, other].map(({ input }) => (input as { scenario?: unknown }).scenario);
  if (first.shard.count !== other.shard.count) {
    return `it is one of ${other.shard.count} shards, not of ${first.shard.count}`;
  }
  if (String(first.plugins) !== String(other.plugins)) return 'its plug-ins differ';
  const flagsDiffer = difference(
    [first.command, first.chunks, first.input],
    [other.command, other.chunks, other.input],
    '',
  );
  return difference(scenario, otherScenario, '') ?? (flagsDiffer && 'its flags differ, such as --out or --events');
}

/** Whole numbers as Slurm's --array takes them: 2,5-9. */
function asRuns(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  const runs = firsts.map((first, i) => (first === lasts[i] ? `${first}` : `${first}-${lasts[i]}`));
  return runs.slice(0, RUNS_NAMED).join(',') + (runs.length > RUNS_NAMED ? ' and more' : '');
}

/** Checks that the sources are every shard of one run, once each, and puts them in order. It keeps only the first. */
export async function orderShards(
  sources: readonly ShardSource[],
): Promise<{ run: Shard; ordered: { source: ShardSource; name: string }[] }> {
  const places = new Map<number, { source: ShardSource; name: string }>();
  let first: { shard: Shard; name: string } | undefined;
  for (const [i, source] of sources.entries()) {
    const name = typeof source === 'string' ? source : `item ${i + 1}`;
    const shard = await readShard(source, name);
    first ??= { shard, name };
    const fault = disagreement(first.shard, shard);
    if (fault) throw new InputError(`${name}: this is not a shard of the same run as ${first.name}: ${fault}.`);
    const { index, count } = shard.shard;
    const twin = places.get(index);
    if (twin) throw new InputError(`${name}: shard ${index}/${count} is repeated, as ${twin.name}. Give each once.`);
    places.set(index, { source, name });
  }
  if (!first) throw new InputError('merge needs the shards of a run, and was given none.');
  const { count } = first.shard.shard;
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !places.has(index));
  if (missing.length > 0) {
    const subject =
      missing.length > 1 ? `shards ${asRuns(missing)} of ${count} are` : `shard ${missing[0]} of ${count} is`;
    throw new InputError(`${subject} missing. Give merge every shard of the run.`);
  }
  return { run: first.shard, ordered: [...places].sort(([a], [b]) => a - b).map(([, place]) => place) };
}
