import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { MachineError } from '../../../src/errors.js';
import { VERSION } from '../../../src/version.generated.js';
import { toJson } from '../codec.js';
import { digest } from '../digest.js';
import { unlessAborted } from '../executor.js';
import { type Failure, toError } from '../failure.js';
import type { RunOptions, Work } from '../job.js';
import { MergeTree } from '../tree.js';
import { describeFault } from './address.js';
import { briefly, type Connection, connect, PREFIX, type Ticket } from './connection.js';
import { Ledger, type Plan } from './ledger.js';
import { threadsPresent } from './roster.js';

const POLL_MILLISECONDS = 50;
const ROLL_CALL_MILLISECONDS = 1000;
/** After this long with nothing merged, tickets are offered again in case some were lost. */
const REOFFER_MILLISECONDS = 3000;
const OUTAGE_MINUTES = 5;
/** Enough that the other workers stay busy while a dead one's locks run out. */
const BATCHES_AHEAD_PER_THREAD = 16;
const BATCHES_READ_AT_ONCE = 8;
/** A checkpoint is as large as several outcomes. It only frees Redis's memory: outcomes serve a resumed run as well. */
const BATCHES_PER_CHECKPOINT = 32;
const TICKET_OPTIONS = { attempts: 3, removeOnComplete: true, removeOnFail: true };

/** A batch's summary may be megabytes, so it should hold seconds of work. A long run has longer ones, and a short run still has some to share out. */
function batchSize({ chunks, seconds }: { chunks: number; seconds: number }): number {
  const batchSeconds = Math.min(Math.max(4, seconds / 1024), 30);
  const batches = Math.max(32, seconds / batchSeconds);
  return 2 ** Math.max(0, Math.floor(Math.log2(chunks / batches)));
}

/**
 * Offers a run's batches and merges their outcomes in order. It keeps no promise that the ledger does not: each step
 * reads what is there and asks for what is missing. So a resumed run, a twin run and a Redis that lost data are one case.
 */
class Coordinator<Summary> {
  private readonly ledger: Ledger<Summary>;
  private readonly batches: number;
  private tree: MergeTree<Summary>;
  private merged = 0;
  private offered = 0;
  private progress = 0;
  private threads: number | undefined;
  private calledAt = Number.NEGATIVE_INFINITY;
  private movedAt = performance.now();
  failure: Failure | undefined;

  constructor(
    private readonly job: { merge(left: Summary, right: Summary): Summary },
    private readonly plan: Plan,
    private readonly run: string,
    private readonly connection: Connection,
    private readonly queue: Queue<Ticket>,
    private readonly options: RunOptions,
  ) {
    this.ledger = new Ledger(connection.redis, run);
    this.batches = Math.ceil(plan.chunks / plan.batchSize);
    this.tree = new MergeTree(job);
  }

  get ended(): boolean {
    return this.failure !== undefined || this.merged === this.batches;
  }

  async step(): Promise<void> {
    const { open, merged, recorded } = await this.ledger.state();
    if (!open) await this.ledger.open(this.plan);
    if (open && this.threads === undefined) this.options.onNotice?.('Resuming this run from its finished chunks.');
    if (merged > this.merged) await this.restore();
    const count = await this.mergeRecorded(recorded);
    const done = this.merged + [...recorded].filter((batch) => batch >= this.merged).length;
    this.progress = Math.max(this.progress, done / this.batches);
    this.options.onProgress?.(this.progress);
    if (this.ended) return;

    if (this.merged >= merged + BATCHES_PER_CHECKPOINT) {
      await this.ledger.save({ batches: this.merged, subtrees: this.tree.subtrees });
    }
    const now = performance.now();
    if (now - this.calledAt > ROLL_CALL_MILLISECONDS) await this.callRoll();
    const stuck = !open || now - this.movedAt > REOFFER_MILLISECONDS;
    if (stuck) this.offered = this.merged;
    if (stuck || count > 0) this.movedAt = now;
    await this.offer(recorded);
    if (count < BATCHES_READ_AT_ONCE) await sleep(POLL_MILLISECONDS);
  }

  /** Takes back the tickets that no worker holds. What is finished stays, unless the run can never go further. */
  async leave(): Promise<void> {
    if (this.failure?.name === 'MachineError') await this.ledger.forget(this.merged);
    else if (this.ended) await this.ledger.remove();
    const left = Array.from({ length: Math.max(0, this.offered - this.merged) }, (_, i) => this.merged + i);
    await Promise.all(left.map((batch) => this.queue.remove(this.ticketId(batch))));
  }

  result(): Summary {
    if (this.failure) throw toError(this.failure);
    return this.tree.root();
  }

  private async restore(): Promise<void> {
    const checkpoint = await this.ledger.checkpoint();
    if (!checkpoint) return;
    this.tree = new MergeTree(this.job);
    for (const subtree of checkpoint.subtrees) this.tree.add(subtree);
    this.merged = checkpoint.batches;
  }

  private async mergeRecorded(recorded: ReadonlySet<number>): Promise<number> {
    const first = this.merged;
    const ready: number[] = [];
    while (ready.length < BATCHES_READ_AT_ONCE && recorded.has(first + ready.length)) ready.push(first + ready.length);
    for (const outcome of await this.ledger.outcomes(ready)) {
      if (!outcome) break;
      if ('failure' in outcome) {
        this.failure = outcome.failure;
        break;
      }
      for (const subtree of outcome.subtrees) this.tree.add(subtree);
      this.merged++;
    }
    return this.merged - first;
  }

  private async callRoll(): Promise<void> {
    this.calledAt = performance.now();
    const threads = await threadsPresent(this.connection);
    if (threads === 0 && this.threads !== 0) {
      const { address, plugins } = this.connection;
      const command = ['disaster-mc worker --queue', address.label, ...plugins.map((path) => `--plugin ${path}`)];
      const kind = `version ${VERSION} with ${plugins.length > 0 ? 'the same' : 'no'} plug-ins`;
      this.options.onNotice?.(`Waiting for workers: the queue has none of ${kind}. Start one: ${command.join(' ')}`);
    }
    this.threads = threads;
  }

  /** BullMQ ignores a ticket whose id it already holds. */
  private async offer(recorded: ReadonlySet<number>): Promise<void> {
    const end = Math.min(this.batches, this.merged + BATCHES_AHEAD_PER_THREAD * (this.threads || 1));
    const tickets = [];
    for (this.offered = Math.max(this.offered, this.merged); this.offered < end; this.offered++) {
      const batch = this.offered;
      const opts = { ...TICKET_OPTIONS, jobId: this.ticketId(batch) };
      if (!recorded.has(batch)) tickets.push({ name: this.plan.job, data: { run: this.run, batch }, opts });
    }
    if (tickets.length > 0) await this.queue.addBulk(tickets);
  }

  private ticketId(batch: number): string {
    return `${this.run}-${batch}`;
  }
}

/** Steps until the run ends, is interrupted, or has heard nothing from Redis for minutes. */
async function drive(coordinator: Coordinator<unknown>, { address }: Connection, signal?: AbortSignal): Promise<void> {
  const outage = new AbortController();
  const watchdog = setTimeout(
    () => outage.abort(new Error(`no answer in ${OUTAGE_MINUTES} minutes`)),
    OUTAGE_MINUTES * 60_000,
  );
  try {
    while (!coordinator.ended) {
      await unlessAborted(unlessAborted(coordinator.step(), outage.signal), signal);
      watchdog.refresh();
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw new MachineError(
      `the queue at ${address.label} failed (${describeFault(error, address)}). Run the same command again to resume.`,
    );
  } finally {
    clearTimeout(watchdog);
  }
}

/** Has the workers on `options.queue` do the work. */
export async function runOnQueue<Input, Summary, Piece>(
  work: Work<Input, Summary, Piece>,
  options: RunOptions,
): Promise<Summary> {
  const { job, input, chunks } = work;
  const connection = await connect(options);
  const { redis, bullmq, queueName, digests } = connection;
  const streams = { events: { maxLen: 100 } };
  const queue = new bullmq.Queue<Ticket>(queueName, { connection: redis, prefix: PREFIX, streams });
  // The connection reports its own outages.
  queue.on('error', () => {});
  try {
    const plan: Plan = { version: VERSION, plugins: digests, job: job.name, input, chunks, batchSize: batchSize(work) };
    const run = (await digest(toJson(plan))).slice(0, 32);
    const coordinator = new Coordinator(job, plan, run, connection, queue, options);
    await drive(coordinator, connection, options.signal).finally(() => briefly(coordinator.leave()));
    return coordinator.result();
  } finally {
    await briefly(queue.close());
    redis.disconnect();
  }
}
