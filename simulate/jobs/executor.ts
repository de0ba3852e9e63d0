import type { Chunk } from './job.js';

/** Somewhere to run the chunks of one piece of work. */
export interface Executor<Summary, Piece> {
  /** How many chunks must be in flight to keep it busy. */
  readonly window: number;
  run(chunk: number): Promise<Chunk<Summary, Piece>>;
  /** Resolves when nothing of it is left running. */
  stop(): Promise<void>;
}

/** The chunks from `first` up to, but not including, `end`. */
export interface Range {
  readonly first: number;
  readonly end: number;
}

export interface NumberedChunk<Summary, Piece> extends Chunk<Summary, Piece> {
  readonly index: number;
}

/**
 * A range's chunks in order, so a failure is that of the earliest chunk that fails.
 * No more than a window of them run ahead of the reader, whatever its pace.
 */
export async function* inOrder<Summary, Piece>(
  executor: Executor<Summary, Piece>,
  { first, end }: Range,
  signal?: AbortSignal,
): AsyncGenerator<NumberedChunk<Summary, Piece>, void> {
  const inFlight: Promise<Chunk<Summary, Piece>>[] = [];
  for (let index = first; index < end; index++) {
    signal?.throwIfAborted();
    while (inFlight.length < executor.window && index + inFlight.length < end) {
      const started = executor.run(index + inFlight.length);
      // Its failure is reported when its turn comes, if it ever does.
      started.catch(() => {});
      inFlight.push(started);
    }
    yield { index, ...(await unlessAborted(inFlight.shift() as Promise<Chunk<Summary, Piece>>, signal)) };
  }
}

/** The promise's outcome, or the signal's reason as soon as it has one. */
export function unlessAborted<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
