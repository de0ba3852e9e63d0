import type { RunOptions } from '../../simulate/jobs/job.js';
import { lazy } from '../../src/results.js';
import type { Model, Plugin, Scenario, Simulation } from '../../src/scenario/scenario.js';
import type { Finding } from '../check.js';

export interface Context extends RunOptions {
  /** The plug-ins of `plugins`, loaded. */
  readonly loaded: readonly Plugin[];
}

/** Some checks of a model. What it draws depends on the scenario alone, and grows with its paths. */
export type Section = (model: Model, context: Context) => Finding[] | Promise<Finding[]>;

/** Builds a variant of the model under test. Undefined if it is refused, or has no solution. */
export type Rebuild = (scenario: Scenario) => Model | undefined;

/** A model's parts do not depend on these settings, so it need not be solved again. */
export function resampled(model: Model, changes: Partial<Pick<Simulation, 'paths' | 'seed' | 'stepsPerYear'>>): Model {
  const { scenario } = model;
  return { ...model, scenario: { ...scenario, simulation: { ...scenario.simulation, ...changes } } };
}

/** Several checks read the yearly moments, which may each cost a differential equation. */
export function keepingMoments(model: Model): Model {
  const { closedForms } = model.sdf;
  const moments = closedForms?.moments?.bind(closedForms);
  if (!closedForms || !moments) return model;
  const { sample, years } = model.scenario.simulation;
  const kept = lazy(() =>
    Object.fromEntries(Object.entries(moments(sample, years)).map(([name, f]) => [name, lazy(f)])),
  );
  const forms = Object.create(closedForms, { moments: { value: kept } });
  return { ...model, sdf: Object.create(model.sdf, { closedForms: { value: forms } }) };
}

/** The same model on other streams, with steps half as long. */
export function atHalfStep(model: Model, paths = model.scenario.simulation.paths): Model {
  const { seed, stepsPerYear } = model.scenario.simulation;
  return resampled(model, { paths, seed: `${seed}/half`, stepsPerYear: 2 * stepsPerYear });
}

/** A context whose progress fills the given part of this one's. */
export function during(context: Context, from: number, to: number): Context {
  const { onProgress } = context;
  return { ...context, onProgress: onProgress && ((done) => onProgress(from + done * (to - from))) };
}

/** The relative accuracy of the functions that paths read: exact in a yearly economy, and else from tables. */
export function tableError({ economy }: Model): number {
  return economy.time === 'yearly' ? 1e-9 : 2e-5;
}

/** The approximation on which a closed form rests, if any. Bonds and strips are exact for the SDF that is simulated. */
export function approximationIn({ sdf }: Model, ratio: 'priceDividend' | 'wealthConsumption'): string | undefined {
  const method = sdf.closedForms?.method;
  if (!method || method.exact || (ratio === 'priceDividend' && method.name === 'integration')) return undefined;
  return `the ${method.name} approximation`;
}

/** One estimate at the scenario's step against another at half of it. Neither needs a closed form. */
export function stepFinding(coarse: Finding, fine: Finding): Finding {
  return {
    ...coarse,
    name: `${coarse.name} at half the step`,
    group: 'step',
    closedForm: fine.value,
    se: typeof coarse.se === 'number' && typeof fine.se === 'number' ? Math.hypot(coarse.se, fine.se) : null,
    unseen: (coarse.unseen ?? 0) + (fine.unseen ?? 0),
    doubt: coarse.doubt ?? fine.doubt,
    approximation: undefined,
  };
}
