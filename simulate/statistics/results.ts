import { evaluate, type Formulas, type Result, type Results } from '../../src/results.js';
import type { Estimate } from './estimates.js';
import { quantileOf } from './histogram.js';
import { type Layout, noiseOf } from './layout.js';
import { acrossPaths, type Summary } from './summary.js';

const PROBABILITIES = [0.05, 0.5, 0.95];

/** What theory knows of the simulated series. */
export interface Theory {
  readonly closedForms: Formulas;
  /** Why a moment of this order is infinite, if it is. */
  infiniteMoment(series: string, order: number): string | undefined;
}

function measured(estimate: Estimate, theory: Theory): Result {
  if ('reason' in estimate) return { value: null, reason: estimate.reason };
  const { series, value, se, order } = estimate;
  if (order !== undefined) {
    const noMoment = theory.infiniteMoment(series, order);
    if (noMoment) return { value, se: null, reason: `it estimates a moment that is infinite: ${noMoment}` };
    const noVariance = theory.infiniteMoment(series, 2 * order);
    if (noVariance) return { value, se: null, reason: `its estimator's variance is infinite: ${noVariance}` };
  }
  if (se === undefined) return { value, se: null, reason: 'a standard error needs two paths, or one of 400 years' };
  if (!Number.isFinite(se)) return { value, se: null, reason: 'its standard error is too large to hold' };
  return { value, se };
}

function compared({ value, se }: Result, formula: (() => number) | undefined): Partial<Result> {
  const closedForm = formula ? evaluate(formula).value : null;
  if (closedForm === null) return {};
  if (value === null || !se || se <= noiseOf(value)) return { closedForm };
  return { closedForm, z: (value - closedForm) / se };
}

function placed(name: string, summary: Summary, observed: number | undefined): Partial<Result> {
  const paths = acrossPaths(summary, name);
  if (paths.count === 0) return {};
  const quantiles = Object.fromEntries(PROBABILITIES.map((p) => [p, quantileOf(paths, p)]));
  return observed === undefined ? { quantiles } : { quantiles, percentile: summary.atOrBelow[name] / paths.count };
}

/** Puts beside each estimate its closed form, its spread across paths, and where the data fall in that spread. */
export function resultsOf(
  estimates: Readonly<Record<string, Estimate>>,
  layout: Layout,
  summary: Summary,
  theory: Theory,
): Results {
  const results: Results = {};
  for (const [name, estimate] of Object.entries(estimates)) {
    const result = measured(estimate, theory);
    const observed = layout.observed[name];
    results[name] = {
      ...result,
      ...compared(result, theory.closedForms[name]),
      ...(observed !== undefined && { observed }),
      ...(result.value !== null && placed(name, summary, observed)),
    };
  }
  return results;
}
