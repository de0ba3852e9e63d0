/** All that running work needs from Node. A browser bundle takes browser-machine.ts in its place. */
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { readBytes } from '../../files/bytes.js';
import type { Executor } from './executor.js';
import type * as coordinator from './queue/coordinator.js';
import type * as serve from './queue/serve.js';
import type { Assignment } from './thread.js';
import { Threads } from './threads.js';

export { matchingFiles } from '../../files/wildcards.js';

const MOST_FILE_BYTES = 200e6;

export const cores: () => number = availableParallelism;

/** Undefined where there are no threads. */
export function startThreads<Summary, Piece>(
  assignment: Assignment,
  count: number,
): Executor<Summary, Piece> | undefined {
  return new Threads(assignment, count);
}

export async function readPlugin(path: string): Promise<string> {
  return (await readBytes(path.startsWith('file:') ? fileURLToPath(path) : path, MOST_FILE_BYTES)).toString();
}

/** A shell on Windows may have saved it as UTF-16. */
export async function readShardFile(path: string): Promise<string> {
  return (await import('../../files/text.js')).readText(path, MOST_FILE_BYTES);
}

export const runOnQueue: typeof coordinator.runOnQueue = async (work, options) =>
  (await import('./queue/coordinator.js')).runOnQueue(work, options);

export const serveQueue: typeof serve.serveQueue = async (jobs, options) =>
  (await import('./queue/serve.js')).serveQueue(jobs, options);
