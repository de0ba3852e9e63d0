import { Observable } from 'rxjs';
import { runChunks } from './chunks.js';
import type { NumberedChunk } from './executor.js';
import type { RunOptions, Work } from './job.js';

/** The work's chunks in order. Each subscription is a run of its own, and unsubscribing stops its workers. */
export function streamWork<Input, Summary, Piece>(
  work: Work<Input, Summary, Piece>,
  options: RunOptions = {},
): Observable<NumberedChunk<Summary, Piece>> {
  return new Observable((subscriber) => {
    const stopper = new AbortController();
    const abort = (): void => stopper.abort(options.signal?.reason);
    if (options.signal?.aborted) abort();
    options.signal?.addEventListener('abort', abort);
    const emit = async (): Promise<void> => {
      for await (const chunk of runChunks(work, { ...options, signal: stopper.signal })) subscriber.next(chunk);
    };
    emit().then(
      () => subscriber.complete(),
      (error) => subscriber.error(error),
    );
    return () => {
      options.signal?.removeEventListener('abort', abort);
      stopper.abort();
    };
  });
}
