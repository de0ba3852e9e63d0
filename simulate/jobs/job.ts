import type { Plugin } from '../../src/scenario/scenario.js';

/**
 * Work cut into numbered chunks. Threads, shards and the queue all run it the same way: each worker prepares once and
 * runs some chunks, and the summaries merge in a tree that depends on the number of chunks alone.
 *
 * An input is plain JSON. A summary is JSON that may also hold Float64Arrays and numbers that are not finite.
 * A piece is a chunk's share of a dataset: anything that can be sent to a thread. It is handed on in order, not merged.
 */
export interface Job<Input, Summary, Piece = undefined> {
  readonly name: string;
  /** The `import.meta.url` of the module that exports this object as `job`. */
  readonly module: string;
  /** A chunk's result may depend on the input and its number alone. */
  prepare(input: Input, plugins: readonly Plugin[]): ChunkRunner<Summary, Piece> | Promise<ChunkRunner<Summary, Piece>>;
  /** `left` holds the earlier chunks. Either may be reused for the result. */
  merge(left: Summary, right: Summary): Summary;
}

export type ChunkRunner<Summary, Piece> = (chunk: number) => Chunk<Summary, Piece> | Promise<Chunk<Summary, Piece>>;

export interface Chunk<Summary, Piece> {
  readonly summary: Summary;
  readonly piece?: Piece;
}

/** One run of a job. */
export interface Work<Input, Summary, Piece = undefined> {
  readonly job: Job<Input, Summary, Piece>;
  readonly input: Input;
  /** It may depend on the input alone, never on the number of workers. */
  readonly chunks: number;
  /** A rough guess at the time on one thread. Work too short to repay starting threads runs without them. */
  readonly seconds: number;
}

/** Where and how a long command runs. None of it changes a result. */
export interface RunOptions {
  /** The number of threads. The default is one for each core. */
  readonly workers?: number;
  /** Paths of plug-in modules, or plug-ins themselves. The latter cannot reach a thread, so the run uses none. */
  readonly plugins?: readonly (string | Plugin)[];
  /** The `redis://` address of a queue whose workers do the work. */
  readonly queue?: string;
  /** Stops the run and its workers. */
  readonly signal?: AbortSignal;
  /** Hears the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
  /** Hears what a user should know while waiting. */
  readonly onNotice?: (message: string) => void;
}
