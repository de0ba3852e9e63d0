import { randomUUID } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import type { Job as QueuedJob } from 'bullmq';
import { MachineError } from '../../../src/errors.js';
import { workerCount } from '../chunks.js';
import { unlessAborted } from '../executor.js';
import { toFailure } from '../failure.js';
import type { RunOptions } from '../job.js';
import { describeFault } from './address.js';
import { briefly, type Connection, connect, PREFIX, type Ticket } from './connection.js';
import { type AnyJob, Crews } from './crews.js';
import { Ledger } from './ledger.js';
import { signIn, signOut } from './roster.js';

const LOCK_SECONDS = 10;

export interface ServeOptions extends Omit<RunOptions, 'onProgress'> {
  /** How long a silent worker keeps its batches before they go to others. */
  readonly lockSeconds?: number;
}

/** Runs a ticket's batch and records its outcome. Returns the number of chunks that it ran. */
async function redeem(
  ticket: QueuedJob<Ticket>,
  { redis, bullmq }: Connection,
  crews: Crews,
  signal: AbortSignal,
): Promise<number> {
  const { run, batch } = ticket.data;
  const ledger = new Ledger(redis, run);
  if (!(await ledger.wants(batch))) return 0;
  const outcome = await crews.runBatch(run, batch, signal).then(
    (subtrees) => ({ subtrees }),
    async (error) => {
      if (signal.aborted) {
        // Handed back now, it need not wait for its lock to run out.
        await ticket.moveToWait(ticket.token);
        throw new bullmq.WaitingError();
      }
      // Another try may get past a fault of the machine. Any other fault would only repeat.
      if (error instanceof MachineError && ticket.attemptsMade + 1 < (ticket.opts.attempts ?? 1)) throw error;
      return { failure: toFailure(error) };
    },
  );
  await ledger.record(batch, outcome);
  return 'subtrees' in outcome ? outcome.subtrees.reduce((total, { size }) => total + size, 0) : 0;
}

/** Works for the queue until the signal, and returns the number of chunks run. It outlasts any outage of Redis. */
export async function serveQueue(jobs: readonly AnyJob[], options: ServeOptions): Promise<number> {
  const { signal = new AbortController().signal, lockSeconds = LOCK_SECONDS, onNotice } = options;
  const member = { id: randomUUID(), threads: workerCount(options.workers) };
  const connection = await connect(options);
  const { redis, bullmq, queueName, address } = connection;
  // Each batch in hand listens to the signal, which the caller's own should not have to bear.
  const stopper = new AbortController();
  setMaxListeners(0, stopper.signal);
  const crews = new Crews(connection, jobs, member.threads, onNotice);
  const inHand = new Set<Promise<number>>();
  let chunks = 0;
  const worker = new bullmq.Worker<Ticket>(
    queueName,
    async (ticket) => {
      const redeeming = redeem(ticket, connection, crews, stopper.signal);
      inHand.add(redeeming);
      const ran = await redeeming.finally(() => inHand.delete(redeeming));
      chunks += ran;
    },
    {
      connection: redis,
      prefix: PREFIX,
      // One batch more than there are threads, so that none waits for Redis.
      concurrency: member.threads + 1,
      lockDuration: lockSeconds * 1000,
      stalledInterval: lockSeconds * 500,
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: 1000,
    },
  );
  // The connection reports its own outages, and a lost lock only means that a batch runs twice.
  worker.on('error', () => {});
  worker.on('failed', (_, error) => onNotice?.(`A batch failed, and goes back: ${describeFault(error, address)}.`));
  const renew = (): void => {
    if (redis.status === 'ready') signIn(connection, member, lockSeconds).catch(() => {});
  };
  const heartbeat = setInterval(renew, lockSeconds * 250);
  try {
    await unlessAborted(Promise.all([signIn(connection, member, lockSeconds), worker.waitUntilReady()]), signal);
    onNotice?.(`Ready for work from ${address.label}, on ${member.threads} thread${member.threads > 1 ? 's' : ''}.`);
    if (!signal.aborted) await once(signal, 'abort');
  } catch (error) {
    if (!signal.aborted)
      throw new MachineError(`the queue at ${address.label} failed (${describeFault(error, address)}).`);
  } finally {
    clearInterval(heartbeat);
    // By force, since a graceful close would wait for a Redis that is down.
    const closed = worker.close(true);
    stopper.abort();
    await Promise.all([crews.stop(), briefly(Promise.allSettled([closed, ...inHand, signOut(connection, member)]))]);
    redis.disconnect();
  }
  return chunks;
}
