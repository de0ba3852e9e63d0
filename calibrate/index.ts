export type { Episode } from './episodes.js';
export { type EstimateOptions, type EstimateOutput, estimate } from './estimate.js';
