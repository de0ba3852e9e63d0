import { checkOutput, writeOutput } from '../files/output.js';
import type { RunOptions } from '../simulate/jobs/job.js';
import { loadScenario } from '../simulate/load.js';
import { InputError } from '../src/errors.js';
import { placed } from '../src/scenario/origin.js';
import { output } from '../src/scenario/output.js';
import type { Output, Overrides, Plugin, Scenario, ScenarioSource } from '../src/scenario/scenario.js';
import { listed } from '../src/scenario/spelling.js';
import { type AdmissibleRange, admissibleRanges, rangePaths, usualRangePaths } from './admissible.js';
import {
  type FittedParameter,
  type FittedTarget,
  fittedParameter,
  fittedTarget,
  fitWarnings,
  missedTargets,
} from './fit-report.js';
import { freeParameters } from './parameters.js';
import { Problem } from './problem.js';
import { diagnose } from './search/identification.js';
import { isSolved, objective } from './search/objective.js';
import { search } from './search/search.js';
import { targetsOf } from './targets.js';

export interface CalibrateOptions extends Overrides, RunOptions {
  /** Multipliers of the squared relative errors, by result name. The default is 1, and 0 leaves a target out of the loss. */
  readonly weights?: Readonly<Record<string, number>>;
  /** Steps, by parameter path. Such a parameter takes only its lower bound plus whole steps. */
  readonly grid?: Readonly<Record<string, number>>;
  /** Fixed parameters whose admissible range is wanted. An empty list leaves out the usual ones. */
  readonly ranges?: readonly string[];
  /** Writes the fitted scenario, with the comments of its source. */
  readonly out?: string;
  readonly force?: boolean;
}

/** Its `scenario` holds the fitted values. */
export interface CalibrateOutput extends Output<'calibrate'> {
  fit: {
    loss: number;
    /** Every target is met. */
    exact: boolean;
    /** The parameters are as many as the targets, or more, and yet no exact fit was found. The results are the closest. */
    outOfReach: boolean;
    /** The points that the search tried, and how many of them had no solution. */
    evaluations: number;
    withoutSolution: number;
  };
  results: Record<string, FittedParameter>;
  targets: Record<string, FittedTarget>;
  admissible: Record<string, AdmissibleRange>;
}

/** Fits the parameters in a scenario's `calibration` to the moments in its `observed`. */
export async function calibrate(source: ScenarioSource, options: CalibrateOptions = {}): Promise<CalibrateOutput> {
  const { out } = options;
  if (out !== undefined) {
    if (!/\.(ya?ml|json)$/i.test(out))
      throw new InputError('--out writes a scenario, so end its name in .yaml or .json.');
    await checkOutput(out, options);
  }
  const { scenario, warnings, plugins } = await loadScenario(source, options);
  const fitted = await fitScenario(scenario, plugins, options).catch((error) => {
    throw placed(error, scenario);
  });
  fitted.warnings.unshift(...warnings);
  if (out !== undefined && fitted.fit.outOfReach) fitted.warnings.push(`${out} was not written.`);
  else if (out !== undefined) {
    const { fittedText } = await import('./fitted-scenario.js');
    await writeOutput(out, await fittedText(source, fitted.scenario, out, plugins, fitted.warnings), options);
  }
  return fitted;
}

async function fitScenario(scenario: Scenario, plugins: Plugin[], options: CalibrateOptions): Promise<CalibrateOutput> {
  const { signal, workers, queue, onProgress } = options;
  const parameters = freeParameters(scenario, options.grid);
  const targets = targetsOf(scenario, options.weights);
  const problem = new Problem(scenario, parameters, targets, plugins, {
    signal,
    workers,
    queue,
    plugins: options.plugins,
  });
  const askedRanges = rangePaths(problem, options.ranges ?? []);
  await problem.probe();
  const weighted = targets.filter(({ weight }) => weight > 0);
  const drawn = weighted.map(({ name }) => name).filter((name) => problem.simulated.has(name));
  const simulated = drawn.length > 0;
  if (simulated) {
    options.onNotice?.(
      `No closed form gives ${listed(drawn)}, so every trial is a simulation. Fewer --paths are quicker.`,
    );
  }

  const best = await search(problem.residuals(), parameters, { simulated, signal, onProgress });
  if (!isSolved(best)) throw problem.whyUnsolved();
  const { evaluations, withoutSolution } = problem;
  const diagnosis = await diagnose(objective(problem.residuals(), parameters, { simulated, signal }), best);
  const model = problem.modelAt(best.point);
  const measured = await problem.measure(model);
  const results = Object.fromEntries(
    parameters.map((free, i) => [free.path, fittedParameter(free, best.point[i], !diagnosis.unidentified[i])]),
  );
  const fits = Object.fromEntries(targets.map((target, i) => [target.name, fittedTarget(target, measured.results[i])]));

  const missed = missedTargets(fits);
  const exact = missed.length === 0;
  const offGrid = parameters.filter(({ step }) => step === undefined).length;
  const outOfReach = !exact && weighted.length <= offGrid;
  const canFollow = exact && !simulated && offGrid === parameters.length;
  const ranges = [...(options.ranges?.length === 0 ? [] : usualRangePaths(problem, model)), ...askedRanges];

  const warnings = [...measured.warnings, ...fitWarnings(results, targets, diagnosis)];
  if (outOfReach)
    warnings.push(`No values were found within the bounds that meet ${listed(missed, 'and')}. These are the closest.`);
  if (!canFollow && askedRanges.length > 0)
    warnings.push('--range needs an exact fit to closed forms, so no range is given.');
  return {
    ...output('calibrate', model, warnings),
    fit: { loss: best.loss, exact, outOfReach, evaluations, withoutSolution },
    results,
    targets: fits,
    admissible: canFollow ? await admissibleRanges(problem, best.point, ranges, signal) : {},
  };
}
