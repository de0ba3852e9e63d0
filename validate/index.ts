export type { Check, Verdict } from './check.js';
export type { PapersOptions, PapersOutput } from './papers/papers.js';
export type { RandomOptions, RandomOutput } from './random/random.js';
export type { StressOutput, StressRow } from './stress/output.js';
export { type StressOptions, stress } from './stress/stress.js';
export { type ValidateOptions, type ValidateOutput, validate } from './validate.js';
export { type WorkerOptions, type WorkerOutput, worker } from './worker.js';
