import { checkDatasets, datasetFormat, writeDatasets } from '../../simulate/datasets/dataset.js';
import type { RunOptions } from '../../simulate/jobs/job.js';
import { runWork } from '../../simulate/jobs/run.js';
import { loadScenario } from '../../simulate/load.js';
import { InputError, NoSolution } from '../../src/errors.js';
import { quoted } from '../../src/scenario/fields.js';
import { namingOverflow } from '../../src/scenario/magnitudes.js';
import { buildModel } from '../../src/scenario/model.js';
import { originOf, withOrigin } from '../../src/scenario/origin.js';
import { output } from '../../src/scenario/output.js';
import { withParameters } from '../../src/scenario/resolve.js';
import type { Model, Overrides, Plugin, Scenario, ScenarioSource } from '../../src/scenario/scenario.js';
import { type NamedState, namedState, stateAt, stateVariables } from '../../src/scenario/state-at.js';
import { VERSION } from '../../src/version.generated.js';
import { namedStateAxis, parameterAxis, type Range, readRanges, stationaryAxes } from './axes.js';
import { planColumns } from './columns.js';
import { chunkCount, job, MOST_BOUNDARIES, type SweepSummary } from './job.js';
import type { Axis, StressOutput } from './output.js';
import { type Plan, pointAt, pointCount, rowCount, sweptColumns } from './plan.js';
import { subjectOf } from './subject.js';
import { encodeTable, fieldsOf } from './table.js';

export interface StressOptions extends Overrides, RunOptions {
  /** One or two ranges, each also as the text `path=from:to:points`. The default is each state's stationary range. */
  readonly vary?: readonly (string | Range)[];
  /** Approximations, or quantities, by name. The default is all that apply. */
  readonly only?: readonly string[];
  /** The relative error that is acceptable. The default is 0.01. */
  readonly tolerance?: number;
  /** The states that are not swept. The default is each point's own stationary mean, or likeliest state. */
  readonly at?: NamedState;
  /** A dataset for the rows. */
  readonly out?: string;
  readonly force?: boolean;
}

/** More rows than this are not held in memory. */
const MOST_ROWS = 250_000;
/** Every point simulates afresh, and errors along shared paths need few of them. */
const SIMULATED = { paths: 1024, years: 20 };
/** The points that are tried for a solution when the scenario's own has none. */
const TRIALS = 400;

function readTolerance(tolerance = 0.01): number {
  if (tolerance > 0 && tolerance < 1) return tolerance;
  const cure = tolerance >= 1 && tolerance < 100 ? `For ${tolerance}% write ${tolerance}%.` : 'Write 0.01 or 1%.';
  throw new InputError(`--tolerance: ${quoted(tolerance)} is not a share above 0 and below 1. ${cure}`);
}

/** The scenario with its most exact method, and a small simulation unless a size was asked for. */
function asStressed(scenario: Scenario, { paths, years, set = {} }: Overrides): Scenario {
  const { method: _, ...simulation } = scenario.simulation;
  const size = (name: keyof typeof SIMULATED, asked: unknown): number =>
    (asked ?? set[`simulation.${name}`]) ? simulation[name] : Math.min(simulation[name], SIMULATED[name]);
  const sized = { ...simulation, paths: size('paths', paths), years: size('years', years) };
  return withOrigin({ ...scenario, simulation: sized }, originOf(scenario));
}

/** The model that says which states and approximations there are: the scenario's, or else one that the sweep reaches. */
function referenceModel(scenario: Scenario, axes: readonly Axis[], plugins: readonly Plugin[]): Model {
  try {
    return namingOverflow(() => buildModel(scenario, plugins));
  } catch (failure) {
    const shape = { axes, crossed: axes.length === 2 };
    const count = failure instanceof NoSolution ? pointCount(shape) : 0;
    for (let trial = 0; trial < Math.min(count, TRIALS); trial++) {
      // Multiples of the golden ratio spread evenly over a grid of any shape.
      const number = count <= TRIALS ? trial : Math.floor(count * ((trial * 0.6180339887) % 1));
      try {
        return buildModel(withParameters(scenario, pointAt(shape, number).coordinates, plugins), plugins);
      } catch (error) {
        if (!(error instanceof NoSolution || error instanceof InputError)) throw error;
      }
    }
    throw failure;
  }
}

/** A rough guess at the time on one thread: a solution for each set of parameters, and its paths. */
function secondsOf(plan: Plan, { economy }: Model): number {
  const { paths, years, stepsPerYear } = plan.scenario.simulation;
  const solutions = plan.axes.some(({ kind }) => kind === 'parameter') ? pointCount(plan) : 1;
  const perSolution = 5e-4 + economy.states.length * (5e-3 + 1e-8 * paths * years * stepsPerYear);
  return solutions * perSolution + 5e-6 * rowCount(plan);
}

/** A queue returns no pieces, so its dataset is written from the rows that the summary holds. */
async function run(plan: Plan, seconds: number, options: StressOptions): Promise<SweepSummary> {
  const { out, queue } = options;
  const work = { job, input: plan, chunks: chunkCount(plan), seconds };
  if (out === undefined) return runWork(work, options);
  const format = datasetFormat(out);
  if (queue !== undefined && !plan.keepsRows) {
    const most = MOST_ROWS.toLocaleString('en-US');
    throw new InputError(`--queue brings back at most ${most} rows. Leave out --queue or --out, or pick with --only.`);
  }
  const metadata = { format: 1, version: VERSION, scenario: plan.scenario } as const;
  const dataset = { path: out, fields: fieldsOf(plan.axes), metadata, rows: rowCount(plan) };
  return writeDatasets([dataset], options, async ([write]) => {
    if (queue === undefined) return runWork({ ...work, input: { ...plan, format } }, { ...options, consume: write });
    const summary = await runWork(work, options);
    await write(encodeTable(format, plan.axes, summary.rows));
    return summary;
  });
}

function sizeWarnings(plan: Plan, { boundaries }: SweepSummary, { out }: StressOptions): string[] {
  const [rows, most] = [rowCount(plan), MOST_BOUNDARIES].map((count) => count.toLocaleString('en-US'));
  const where = out === undefined ? 'Add --out to write them' : `They are in ${out}`;
  return [
    ...(plan.keepsRows ? [] : [`${rows} rows are too many to hold, so the output has none. ${where}.`]),
    ...(boundaries.length > MOST_BOUNDARIES ? [`Only the first ${most} boundaries are given.`] : []),
  ];
}

/** The errors of approximations against exact values, and the boundaries at which they leave a tolerance. */
export async function stress(source: ScenarioSource, options: StressOptions = {}): Promise<StressOutput> {
  const { at = {}, out } = options;
  const ranges = readRanges(options.vary ?? []);
  const tolerance = readTolerance(options.tolerance);
  await checkDatasets(out === undefined ? [] : [out], options);
  const { plugins, warnings, scenario: given } = await loadScenario(source, options);
  const scenario = asStressed(given, options);

  const parameterAxes = ranges.map((range) => parameterAxis(range, scenario, plugins));
  const swept = parameterAxes.filter((axis) => axis !== undefined);
  const model = referenceModel(scenario, swept, plugins);
  const variables = stateVariables(model);
  const state = stateAt(model, at);
  const states = variables.map(({ name }) => name);
  const { columns, approximations } = planColumns(subjectOf(model, plugins), options.only);
  const moving = columns.some(({ atState }) => atState) ? model.economy.states : [];
  const named = ranges.map((range, i) => parameterAxes[i] ?? namedStateAxis(range, scenario, variables));
  const axes = (ranges.length > 0 ? named : stationaryAxes(moving, state)).map((axis) =>
    axis.kind === 'state' ? { ...axis, own: state[states.indexOf(axis.name)] } : axis,
  );
  const crossed = ranges.length === 2;
  if (crossed && axes[0].name === axes[1].name) {
    throw new InputError(`--vary ${axes[0].name}: is given twice. Give it once, or vary another.`);
  }

  const sweep = { scenario, at, states, axes, crossed, columns, tolerance, withBaseline: ranges.length === 0 };
  if (axes.length > 0 && sweptColumns(sweep).length === 0) {
    throw new InputError(`--vary ${axes[0].name}: nothing that is compared depends on the state. Vary a parameter.`);
  }
  const plan: Plan = { ...sweep, keepsRows: rowCount(sweep) <= MOST_ROWS };
  const summary = await run(plan, secondsOf(plan, model), options);

  const { method } = given.simulation;
  const ignored = method ? [`stress compares every method, so simulation.method (${method}) is ignored.`] : [];
  // The warnings of a model at other parameters are not the scenario's.
  const own = { ...model, scenario, warnings: model.scenario === scenario ? model.warnings : [] };
  return {
    ...output('stress', own, [...warnings, ...ignored, ...sizeWarnings(plan, summary, options)]),
    tolerance,
    at: namedState(model, state),
    axes,
    crossed,
    approximations,
    baseline: summary.baseline,
    rows: summary.rows,
    boundaries: summary.boundaries.slice(0, MOST_BOUNDARIES),
    summaries: axes.length > 0 ? summary.tallies : [],
  };
}
