/** All that running work needs from Node. A browser bundle takes browser-machine.ts in its place. */
import { availableParallelism } from 'node:os';
import { readBytes } from '../../files/bytes.js';
import type { Executor } from './executor.js';
import type { Assignment } from './thread.js';
import { Threads } from './threads.js';

const MOST_PLUGIN_BYTES = 200e6;

export const cores: () => number = availableParallelism;

/** Undefined where there are no threads. */
export function startThreads<Summary, Piece>(
  assignment: Assignment,
  count: number,
): Executor<Summary, Piece> | undefined {
  return new Threads(assignment, count);
}

export async function readPlugin(path: string): Promise<string> {
  return (await readBytes(path, MOST_PLUGIN_BYTES)).toString();
}
