import type { Executor } from './executor.js';
import type { ChunkRunner, RunOptions, Work } from './job.js';
import { prepareJob } from './prepare.js';

/** The longest that chunks run back to back. A timer after each one would slow short chunks down. */
const BUSY_MILLISECONDS = 50;

/** Runs chunks on the calling thread, and lets the event loop turn between them so that an interrupt is heard. */
export function runInline<Input, Summary, Piece>(
  { job, input }: Work<Input, Summary, Piece>,
  plugins: RunOptions['plugins'],
): Executor<Summary, Piece> {
  let prepared: Promise<ChunkRunner<Summary, Piece>> | undefined;
  let rested = performance.now();
  return {
    window: 1,
    async run(chunk) {
      prepared ??= prepareJob(job, input, plugins);
      const result = await (await prepared)(chunk);
      if (performance.now() - rested > BUSY_MILLISECONDS) {
        await new Promise((resolve) => setTimeout(resolve));
        rested = performance.now();
      }
      return result;
    },
    async stop() {},
  };
}
