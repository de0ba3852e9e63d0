export { type ShardOptions, type SimulateOptions, simulate } from './simulate.js';
export type { ColumnBlock } from './simulate-blocks-job.js';
export type { SimulateOutput } from './simulate-finish.js';
export { blocks, ensemble, type PathEvent, type PathOptions, pathEvents, type StreamOptions } from './streams.js';
