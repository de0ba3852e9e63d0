import { InputError } from '../../src/errors.js';
import { type Executor, inOrder, type NumberedChunk, type Range } from './executor.js';
import { runInline } from './inline.js';
import type { RunOptions, Work } from './job.js';
import { cores, startThreads } from './machine.js';

const MOST_WORKERS = 1024;
/** The work that repays starting one thread, which must load and prepare the job for itself. */
const SECONDS_PER_THREAD = 0.25;
/** A longer chunk would keep the calling thread from hearing an interrupt. */
const LONGEST_INLINE_SECONDS = 0.25;

/** The number of threads asked for, or one for each core. */
export function workerCount(workers: number = cores()): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return workers;
  throw new InputError(`--workers must be a whole number from 1 to ${MOST_WORKERS}, not ${workers}`);
}

function chooseExecutor<Input, Summary, Piece>(
  work: Work<Input, Summary, Piece>,
  chunks: number,
  { workers, plugins = [] }: RunOptions,
): Executor<Summary, Piece> {
  const chunkSeconds = work.seconds / work.chunks;
  const worthwhile = workers ?? Math.floor((chunks * chunkSeconds) / SECONDS_PER_THREAD);
  const count = Math.max(1, Math.min(workerCount(workers), worthwhile, chunks));
  const threaded = count > 1 || chunkSeconds > LONGEST_INLINE_SECONDS;
  const threads =
    threaded && plugins.every((plugin) => typeof plugin === 'string')
      ? startThreads<Summary, Piece>({ module: work.job.module, input: work.input, plugins }, count)
      : undefined;
  return threads ?? runInline(work, plugins);
}

/** Runs chunks on this machine and yields them in order. Workers wait for a slow reader, and stop when it leaves. */
export async function* runChunks<Input, Summary, Piece>(
  work: Work<Input, Summary, Piece>,
  options: RunOptions = {},
  range: Range = { first: 0, end: work.chunks },
): AsyncGenerator<NumberedChunk<Summary, Piece>, void> {
  const { signal, onProgress, queue } = options;
  if (queue !== undefined) {
    throw new InputError(
      'a queue returns summaries of whole runs, not datasets, streams or shards. ' +
        'Leave out --queue; to write a dataset on many machines, give each its own --shard and --out',
    );
  }
  signal?.throwIfAborted();
  const chunks = range.end - range.first;
  if (chunks === 0) return;
  const executor = chooseExecutor(work, chunks, options);
  // A reader that is holding a chunk would not come back to stop the threads.
  const stop = (): Promise<void> => executor.stop();
  signal?.addEventListener('abort', stop);
  try {
    for await (const chunk of inOrder(executor, range, signal)) {
      yield chunk;
      onProgress?.((chunk.index + 1 - range.first) / chunks);
    }
    signal?.throwIfAborted();
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
  }
}
