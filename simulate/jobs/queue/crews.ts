import { MachineError } from '../../../src/errors.js';
import { VERSION } from '../../../src/version.generated.js';
import { pluginDigests } from '../digest.js';
import { inOrder, unlessAborted } from '../executor.js';
import type { Job } from '../job.js';
import { Threads } from '../threads.js';
import { MergeTree, type Subtree } from '../tree.js';
import type { Connection } from './connection.js';
import { Ledger, type Plan } from './ledger.js';

const IDLE_MILLISECONDS = 5000;

export type AnyJob = Job<unknown, unknown, unknown>;

/** Threads that have prepared one run. */
interface Crew {
  readonly plan: Plan;
  readonly job: AnyJob;
  readonly threads: Threads<unknown, unknown>;
}

interface Booking {
  readonly crew: Promise<Crew>;
  batches: number;
  idle?: NodeJS.Timeout;
}

/** A worker's threads, kept for each run while its batches keep coming. The main thread stays free to renew locks. */
export class Crews {
  private readonly bookings = new Map<string, Booking>();

  constructor(
    private readonly connection: Connection,
    private readonly jobs: readonly AnyJob[],
    private readonly size: number,
    private readonly onNotice?: (message: string) => void,
  ) {}

  async runBatch(run: string, batch: number, signal: AbortSignal): Promise<Subtree<unknown>[]> {
    signal.throwIfAborted();
    const booking = this.bookings.get(run) ?? { crew: this.hire(run, signal), batches: 0 };
    this.bookings.set(run, booking);
    clearTimeout(booking.idle);
    booking.batches++;
    try {
      const { plan, job, threads } = await booking.crew;
      const range = { first: batch * plan.batchSize, end: Math.min((batch + 1) * plan.batchSize, plan.chunks) };
      const tree = new MergeTree(job);
      for await (const { index, summary } of inOrder(threads, range, signal)) {
        tree.add({ first: index, size: 1, summary });
      }
      return tree.subtrees;
    } catch (error) {
      if (error instanceof MachineError) await this.dismiss(run, booking);
      throw error;
    } finally {
      if (--booking.batches === 0)
        booking.idle = setTimeout(() => this.dismiss(run, booking), IDLE_MILLISECONDS).unref();
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.bookings].map(([run, booking]) => this.dismiss(run, booking)));
  }

  /** Redis says only which job to run. The code is this worker's own, from its list and its command line. */
  private async hire(run: string, signal: AbortSignal): Promise<Crew> {
    const { redis, plugins } = this.connection;
    const plan = await unlessAborted(new Ledger(redis, run).plan(), signal);
    if (!plan) throw new MachineError('the run has left the queue');
    const job = this.jobs.find(({ name }) => name === plan.job);
    if (!job || plan.version !== VERSION) {
      throw new MachineError(`a worker of version ${VERSION} has no job "${plan.job}" of version ${plan.version}`);
    }
    // Threads read the files afresh, and they may have been edited since the worker started.
    if (String(await pluginDigests(plugins).catch(() => 'unreadable')) !== String(plan.plugins)) {
      throw new MachineError("a worker's plug-in has changed since the worker started. Start the worker again.");
    }
    this.onNotice?.(`Working on ${job.name} run ${run.slice(0, 8)}.`);
    return { plan, job, threads: new Threads({ module: job.module, input: plan.input, plugins }, this.size) };
  }

  private async dismiss(run: string, booking: Booking): Promise<void> {
    if (this.bookings.get(run) === booking) this.bookings.delete(run);
    await (await booking.crew.catch(() => undefined))?.threads.stop();
  }
}
