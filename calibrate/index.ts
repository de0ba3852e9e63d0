export { type CalibrateOptions, type CalibrateOutput, calibrate } from './calibrate.js';
export type { Episode } from './episodes.js';
export { type EstimateOptions, type EstimateOutput, estimate } from './estimate.js';
