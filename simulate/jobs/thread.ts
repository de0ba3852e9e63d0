/** The program of one worker thread: it prepares its job once, then answers each chunk's number with its result. */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { ownBuffers } from './buffers.js';
import { type Failure, toFailure } from './failure.js';
import type { Chunk, ChunkRunner } from './job.js';
import { prepareJob } from './prepare.js';

export interface Assignment {
  readonly module: string;
  readonly input: unknown;
  readonly plugins: readonly string[];
}

export type Reply<Summary, Piece> = { readonly result: Chunk<Summary, Piece> } | { readonly failure: Failure };

async function prepare({ module, input, plugins }: Assignment): Promise<ChunkRunner<unknown, unknown>> {
  return prepareJob((await import(module)).job, input, plugins);
}

const port = parentPort as MessagePort;
let prepared: Promise<ChunkRunner<unknown, unknown>> | undefined;
let previous = Promise.resolve();

async function answer(chunk: number): Promise<void> {
  try {
    prepared ??= prepare(workerData);
    const result = await (await prepared)(chunk);
    port.postMessage({ result }, [...ownBuffers(result.piece)]);
  } catch (error) {
    port.postMessage({ failure: toFailure(error) });
  }
}

// One chunk at a time, even if the job is asynchronous: its chunks share their scratch memory.
port.on('message', (chunk: number) => {
  previous = previous.then(() => answer(chunk));
});
