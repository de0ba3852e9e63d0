import { Worker } from 'node:worker_threads';
import { MachineError } from '../../src/errors.js';
import { ownBuffers } from './buffers.js';
import type { Executor } from './executor.js';
import { toError } from './failure.js';
import type { Chunk } from './job.js';
import type { Assignment, Reply } from './thread.js';

/** A thread holds its next chunk while it runs one, so that it never waits for the main thread. */
const CHUNKS_HELD = 2;
/** With pieces larger than this, memory matters more than a thread's short wait. */
const LARGE_PIECE_BYTES = 4e6;
/** V8 would let each thread's nursery grow to 48 MB over a long run, for no gain in speed. */
const NURSERY_MEGABYTES = 6;
/**
 * A thread inherits Node's flags, which a plug-in's loader may need. Started from a file, it would fail under
 * `--input-type`; this line is valid under either type.
 */
const PROGRAM = `import(${JSON.stringify(new URL('./thread.js', import.meta.url).href)})`;

interface Task<Summary, Piece> {
  readonly chunk: number;
  resolve(result: Chunk<Summary, Piece>): void;
  reject(error: Error): void;
}

interface Thread<Summary, Piece> {
  readonly worker: Worker;
  /** In the order sent, which is the order of the replies. */
  readonly tasks: Task<Summary, Piece>[];
}

/** Worker threads that share one job's chunks, each taking the next as it comes free. */
export class Threads<Summary, Piece> implements Executor<Summary, Piece> {
  /** It opens once the first piece shows that several will fit in memory. */
  window: number;
  private readonly threads: Thread<Summary, Piece>[] = [];
  private readonly waiting: Task<Summary, Piece>[] = [];
  private broken: Error | undefined;

  constructor(assignment: Assignment, count: number) {
    this.window = count + 1;
    try {
      while (this.threads.length < count) this.threads.push(this.start(assignment));
    } catch (error) {
      this.fail(`cannot start ${count} threads (${(error as Error).message}): ask for fewer with --workers`);
    }
  }

  run(chunk: number): Promise<Chunk<Summary, Piece>> {
    if (this.broken) return Promise.reject(this.broken);
    return new Promise((resolve, reject) => {
      this.waiting.push({ chunk, resolve, reject });
      this.deal();
    });
  }

  async stop(): Promise<void> {
    this.fail('the worker threads were stopped');
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private start(assignment: Assignment): Thread<Summary, Piece> {
    const resourceLimits = { maxYoungGenerationSizeMb: NURSERY_MEGABYTES };
    const worker = new Worker(PROGRAM, { eval: true, workerData: assignment, resourceLimits });
    const tasks: Task<Summary, Piece>[] = [];
    worker.on('message', (reply: Reply<Summary, Piece>) => {
      const task = tasks.shift();
      if ('failure' in reply) {
        task?.reject(toError(reply.failure));
      } else {
        this.fitWindow(reply.result.piece);
        task?.resolve(reply.result);
      }
      this.deal();
    });
    worker.on('error', (error) => this.fail(`a worker thread died: ${error?.message ?? error}`));
    worker.on('exit', (code) => this.fail(`a worker thread exited with code ${code} before its work was done`));
    return { worker, tasks };
  }

  private fitWindow(piece: unknown): void {
    const bytes = [...ownBuffers(piece)].reduce((total, buffer) => total + buffer.byteLength, 0);
    const { length } = this.threads;
    this.window = bytes > LARGE_PIECE_BYTES ? length + 1 : length * (CHUNKS_HELD + 1);
  }

  private deal(): void {
    while (this.waiting.length > 0) {
      const idlest = this.threads.reduce((best, thread) => (thread.tasks.length < best.tasks.length ? thread : best));
      if (idlest.tasks.length >= CHUNKS_HELD) return;
      const task = this.waiting.shift() as Task<Summary, Piece>;
      idlest.tasks.push(task);
      idlest.worker.postMessage(task.chunk);
    }
  }

  private fail(message: string): void {
    this.broken ??= new MachineError(message);
    for (const tasks of [this.waiting, ...this.threads.map((thread) => thread.tasks)]) {
      for (const task of tasks.splice(0)) task.reject(this.broken);
    }
  }
}
