export { loadScenario } from './load.js';
export { type PriceOptions, type PriceOutput, price } from './price/price.js';
export type { PathColumns, Payoff } from './price/record.js';
export { type ShardOptions, type SimulateOptions, simulate } from './simulate.js';
export type { ColumnBlock } from './simulate-blocks-job.js';
export type { SimulateOutput } from './simulate-finish.js';
export { blocks, ensemble, type PathEvent, type PathOptions, pathEvents, type StreamOptions } from './streams.js';
