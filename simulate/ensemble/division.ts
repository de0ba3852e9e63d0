import { BLOCK } from '../../src/kernel/kernel.js';
import { periodsPerYear } from '../../src/paths/histories.js';
import type { Model } from '../../src/scenario/scenario.js';

/** How a run's paths are cut into blocks, and its blocks into chunks. */
export interface Division {
  readonly paths: number;
  /** The paths in a block. It depends on the scenario alone, since it sets the order in which sums are added. */
  readonly lanes: number;
  /** It changes no result. */
  readonly blocksPerChunk: number;
  readonly chunks: number;
  /** A rough guess at the whole run's time on one thread. */
  readonly seconds: number;
}

export interface Block {
  readonly index: number;
  readonly firstPath: number;
  readonly size: number;
}

/** A block cannot be interrupted and its rows are held at once, so long paths advance fewer at a time. */
const BLOCK_SECONDS = 0.25;
const BLOCK_ROWS = 1 << 19;
const CHUNK_ROWS = 1 << 16;
/** A chunk's histograms cost a millisecond or so to send, which a long run spreads over longer chunks. */
const CHUNK_SECONDS = { least: 0.025, most: 0.2 };
const CHUNKS_WANTED = 64;
const SECONDS_PER_STEP = 10e-9;
/** What a step costs a block whatever its size, as a number of paths. */
const OVERHEAD_LANES = 25;
const SECONDS_PER_ROW = 500e-9;

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

export function divide(model: Model, keepsRows: boolean): Division {
  const { scenario, economy } = model;
  const { paths, years, stepsPerYear } = scenario.simulation;
  const steps = economy.time === 'yearly' ? 0 : stepsPerYear * Math.max(1, economy.states.length);
  const pathSeconds = years * (1 + steps) * SECONDS_PER_STEP;
  const pathRows = years * periodsPerYear(model);
  const lanes = clamp(Math.floor(Math.min(BLOCK_SECONDS / pathSeconds, BLOCK_ROWS / pathRows)), 1, BLOCK);

  const seconds = pathSeconds * (1 + OVERHEAD_LANES / Math.min(lanes, paths));
  const chunkSeconds = clamp((paths * seconds) / CHUNKS_WANTED, CHUNK_SECONDS.least, CHUNK_SECONDS.most);
  const chunkPaths = Math.min(chunkSeconds / seconds, keepsRows ? CHUNK_ROWS / pathRows : paths + lanes);
  const blocksPerChunk = Math.max(1, Math.floor(chunkPaths / lanes));
  const total = paths * (seconds + (keepsRows ? pathRows * SECONDS_PER_ROW : 0));
  return { paths, lanes, blocksPerChunk, chunks: Math.ceil(paths / (lanes * blocksPerChunk)), seconds: total };
}

export function blocksOf({ paths, lanes, blocksPerChunk }: Division, chunk: number): Block[] {
  const blocks: Block[] = [];
  for (let index = chunk * blocksPerChunk; blocks.length < blocksPerChunk && index * lanes < paths; index++) {
    blocks.push({ index, firstPath: index * lanes, size: Math.min(lanes, paths - index * lanes) });
  }
  return blocks;
}
