import { setTimeout as sleep } from 'node:timers/promises';
import { job } from '#dist/simulate/ensemble/job.js';
import { fromJson } from '#dist/simulate/jobs/codec.js';
import { runWork } from '#dist/simulate/jobs/run.js';
import { hasRedis, startRedis } from '../../test/jobs/redis-server.mjs';
import { runCommand, startCommand } from '../command.mjs';
import { interleave, printTable, ratios, spread, verdict } from '../measure.mjs';

export const summary = 'a one-minute simulate through a local Redis over the same on threads, and the cost of a batch';

const SECONDS = 60;
const TRIAL_PATHS = 500_000;
/** Each round takes two minutes. */
const MOST_ROUNDS = 2;
const BATCHES = 500;
/** The shortest batch of a run that takes over two minutes on one thread. */
const BATCH_SECONDS = 2;

const simulate = (paths, ...flags) => runCommand(['simulate', 'wachter-2013', '--paths', paths, '--json', ...flags]);

/** Calls `use` once a new Redis and one worker are ready. Returns what it does, and what those two used. */
async function withQueue(use) {
  const server = await startRedis();
  const redis = new (await import('ioredis')).Redis(server.url);
  const worker = startCommand(['worker', '--queue', server.url]);
  try {
    while ((await redis.keys('*roster*')).length === 0) await Promise.race([sleep(50), worker.ended]);
    const used = await use(server.url);
    const info = await redis.info();
    const field = (name) => Number(info.match(new RegExp(`^${name}:(.*)$`, 'm'))[1]);
    worker.child.kill('SIGINT');
    return {
      ...used,
      workerSeconds: (await worker.ended).cpuSeconds,
      redisSeconds: field('used_cpu_sys') + field('used_cpu_user'),
      bytes: field('total_net_input_bytes'),
    };
  } finally {
    worker.child.kill('SIGINT');
    redis.disconnect();
    await server.stop();
  }
}

async function overhead({ rounds, scale, cpu }) {
  const paths = Math.round((TRIAL_PATHS * SECONDS * scale) / (await simulate(TRIAL_PATHS)).seconds);
  const contenders = [() => simulate(paths), () => withQueue((url) => simulate(paths, '--queue', url))];
  const [threads, queued] = await interleave(contenders, Math.min(rounds, MOST_ROUNDS));
  if (queued.some(({ stdout }) => stdout !== threads[0].stdout)) throw new Error('the results differ');
  const time = ({ seconds, cpuSeconds, workerSeconds = 0, redisSeconds = 0 }) =>
    cpu ? cpuSeconds + workerSeconds + redisSeconds : seconds;
  const cost = ratios(queued.map(time), threads.map(time));
  return [`queue over threads, ${paths.toLocaleString('en-US')} paths`, spread(cost), verdict(cost, { atMost: 1.1 })];
}

/** Batches of one block arrive as fast as those of many workers would, and hold as many sums. */
async function batchCost({ scale }) {
  const chunks = Math.ceil(BATCHES * scale);
  // A shard, even one with no paths, holds the input of its whole run.
  const input = fromJson(JSON.parse((await simulate(1e7, '--shard', '99999/99999')).stdout).input);
  const division = { ...input.division, blocksPerChunk: 1 };
  const work = { job, input: { ...input, division }, chunks, seconds: 60 * chunks };
  const { cpuSeconds, redisSeconds, bytes } = await withQueue(async (queue) => {
    await runWork({ ...work, chunks: 1 }, { queue });
    const before = process.cpuUsage();
    await runWork(work, { queue });
    const { user, system } = process.cpuUsage(before);
    return { cpuSeconds: (user + system) / 1e6 };
  });
  const threads = (BATCH_SECONDS * chunks) / Math.max(cpuSeconds, redisSeconds);
  return [
    ["coordinator's CPU ms a batch", ((1e3 * cpuSeconds) / chunks).toFixed(2)],
    ["Redis's CPU ms a batch", ((1e3 * redisSeconds) / chunks).toFixed(2)],
    ['kB sent to Redis a batch', (bytes / chunks / 1e3).toFixed(0)],
    [`threads fed, with batches of ${BATCH_SECONDS} s`, threads.toFixed(0)],
  ];
}

export async function run(settings) {
  if (!hasRedis) return console.log('  redis-server is not installed');
  printTable([await overhead(settings), ...(await batchCost(settings))]);
}
