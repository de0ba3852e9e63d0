import { runChunks } from './chunks.js';
import { type Range, unlessAborted } from './executor.js';
import type { RunOptions, Work } from './job.js';
import { runOnQueue } from './machine.js';
import { MergeTree } from './tree.js';

export interface WorkOptions<Piece> extends RunOptions {
  /** Takes each chunk's piece, in order. The workers wait for it, so memory is level however slow it is. */
  readonly consume?: (piece: Piece) => Promise<void>;
}

/** Runs a range of chunks on this machine, and merges them as far as they can be without their neighbours. */
export async function runRange<Input, Summary, Piece>(
  work: Work<Input, Summary, Piece>,
  range: Range,
  options: WorkOptions<Piece>,
): Promise<MergeTree<Summary>> {
  const { consume, signal } = options;
  const tree = new MergeTree(work.job);
  for await (const { index, summary, piece } of runChunks(work, options, range)) {
    tree.add({ first: index, size: 1, summary });
    if (consume && piece !== undefined) await unlessAborted(Promise.resolve(consume(piece)), signal);
  }
  return tree;
}

/** The summary of all the work, which must have a chunk or more. It is the same to the bit wherever the chunks ran. */
export async function runWork<Input, Summary, Piece>(
  work: Work<Input, Summary, Piece>,
  options: WorkOptions<Piece> = {},
): Promise<Summary> {
  if (options.queue !== undefined && !options.consume) return runOnQueue(work, options);
  return (await runRange(work, { first: 0, end: work.chunks }, options)).root();
}
