import { evaluate, type Formulas, type Results } from '../../src/results.js';
import { closedForms } from '../../src/scenario/closed-forms.js';
import { buildModel } from '../../src/scenario/model.js';
import { output } from '../../src/scenario/output.js';
import type { Model, Output, Plugin } from '../../src/scenario/scenario.js';
import { type FitReport, type FittedPrices, fitReport, fitWarnings } from '../fit/fitted.js';
import { type Distribution, distributionOf } from '../statistics/distributions.js';
import { batchWarnings, type Doubt, doubtsOf } from '../statistics/doubts.js';
import { type Estimate, estimatesOf } from '../statistics/estimates.js';
import { momentNames } from '../statistics/layout.js';
import { resultsOf } from '../statistics/results.js';
import { acrossPaths, type Summary, totalSums } from '../statistics/summary.js';
import type { SimulationPlan } from './job.js';

export interface SimulateOutput extends Output<'simulate'> {
  /** The errors of prices fitted by simulation, for an SDF with no closed form for them. */
  fit?: FitReport;
  results: Results;
}

/** A finished run, with what the other commands read beside its output. */
export interface Simulated {
  readonly output: SimulateOutput;
  /** Where standard errors may be too small. Each is also a warning. */
  readonly doubts: readonly Doubt[];
  /** For `fanCharts`, which would otherwise have no returns for an SDF without closed forms. */
  readonly fitted?: FittedPrices;
  /** Each statistic across paths, by result name. */
  distributions(): Record<string, Distribution>;
}

/** The number of disasters in the whole run, where the sample could hold some. */
function disastersSeen({ scenario }: Model, results: Results, formulas: Partial<Formulas>): number | undefined {
  const { sample, paths, years } = scenario.simulation;
  const seen = Math.round((results['disasters.mean'].value ?? 0) * paths * years);
  const expected = formulas['disasters.mean'] && evaluate(formulas['disasters.mean']).value;
  return sample === 'population' && (seen > 0 || expected) ? seen : undefined;
}

export function finishModel(model: Model, plan: SimulationPlan, summary: Summary): Simulated {
  const { economy, sdf, scenario } = model;
  const { layout, fitted } = plan;
  const { paths, sample } = scenario.simulation;
  const units = paths * layout.batches;

  const estimates: Record<string, Estimate> = estimatesOf(layout, totalSums(summary), units);
  for (const [series, reason] of Object.entries(plan.missing)) {
    for (const name of momentNames(series)) estimates[name] = { series, reason };
  }
  const formulas = closedForms(model);
  const results = resultsOf(estimates, layout, summary, {
    closedForms: formulas,
    infiniteMoment: (series, order) =>
      sdf.closedForms?.infiniteMoment?.(series, order, sample) ?? economy.infiniteMoment?.(series, order, sample),
  });
  const doubts = doubtsOf({ layout, units, estimates, results, disasters: disastersSeen(model, results, formulas) });
  const warnings = [
    ...plan.warnings,
    ...fitWarnings(model, fitted),
    ...doubts.map(({ message }) => message),
    ...batchWarnings(layout, units),
  ];
  return {
    output: { ...output('simulate', model, warnings), ...(fitted && { fit: fitReport(model, fitted) }), results },
    doubts,
    fitted,
    distributions: () =>
      Object.fromEntries(
        Object.keys(results)
          .filter((name) => results[name].quantiles)
          .map((name) => [name, distributionOf(acrossPaths(summary, name))]),
      ),
  };
}

/** The output of a run whose chunks were merged elsewhere. */
export function finishSimulation(plan: SimulationPlan, summary: Summary, plugins: readonly Plugin[]): SimulateOutput {
  return finishModel(buildModel(plan.scenario, plugins), plan, summary).output;
}
