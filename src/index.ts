export { type Approximation, defineApproximation } from './approximation.js';
export type { Step } from './economies/step.js';
export { InputError, MachineError, NoSolution } from './errors.js';
export type { Result, Results } from './results.js';
export { type ListOutput, list, show } from './scenario/catalogue.js';
export { parseScenario } from './scenario/parse.js';
export type { Output, Overrides, Plugin, Scenario, ScenarioSource } from './scenario/scenario.js';
export { type SolveOptions, type SolveOutput, solve } from './scenario/solve.js';
export { type ClosedForms, defineSdf, type Sdf, type SdfDefinition } from './sdfs/sdf.js';
