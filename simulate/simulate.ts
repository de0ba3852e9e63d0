import { InputError } from '../src/errors.js';
import { Kernel } from '../src/kernel/kernel.js';
import { periodsPerYear } from '../src/paths/histories.js';
import type { Model, Overrides, ScenarioSource } from '../src/scenario/scenario.js';
import { shortened } from '../src/scenario/spelling.js';
import { VERSION } from '../src/version.generated.js';
import { checkDatasets, datasetFormat, writeDatasets } from './datasets/dataset.js';
import type { Dataset } from './datasets/table.js';
import { divide } from './ensemble/division.js';
import { finishModel, type Simulated, type SimulateOutput } from './ensemble/finish.js';
import { job, type Piece, type SimulationPlan } from './ensemble/job.js';
import { historiesFrom, type RowOptions, recipeFor } from './ensemble/recipe.js';
import { columnsOf, EVENT_FIELDS, rowFields } from './ensemble/rows.js';
import type { RunOptions, Work } from './jobs/job.js';
import { runWork, type WorkOptions } from './jobs/run.js';
import { runShard, type Shard, type ShardPlace } from './jobs/shard.js';
import { loadModel } from './load.js';
import { pilotLayout } from './statistics/pilot.js';
import type { Summary } from './statistics/summary.js';

export interface FileOptions {
  /** Where to write the dataset. Its ending picks the format: .csv, .csv.gz, .parquet or .arrow. */
  readonly out?: string;
  /** Where to write the event log, in any of the same formats. */
  readonly events?: string;
  /** Replaces files that exist. */
  readonly force?: boolean;
}

export interface SimulateOptions extends Overrides, RunOptions, RowOptions, FileOptions {}

export interface ShardOptions extends SimulateOptions {
  /** The share of the run to do here, as in "3/8". Files then hold that share's paths. */
  readonly shard: string | ShardPlace;
}

type Simulation = Work<SimulationPlan, Summary, Piece>;

async function planSimulation(model: Model, options: RunOptions & FileOptions): Promise<Simulation> {
  const { out, events, signal } = options;
  const recipe = await recipeFor(model, options);
  const kernel = new Kernel();
  const pilot = historiesFrom(recipe, model, kernel);
  const columns = columnsOf(model.scenario, pilot);
  const division = divide(model, out !== undefined || events !== undefined);
  const input: SimulationPlan = {
    ...recipe,
    division,
    layout: await pilotLayout(model, pilot, kernel, division.lanes, signal),
    missing: pilot.missing,
    warnings: pilot.paths.warnings,
    ...(out !== undefined && { rows: { format: datasetFormat(out), columns } }),
    ...(events !== undefined && { events: { format: datasetFormat(events) } }),
  };
  return { job, input, chunks: division.chunks, seconds: division.seconds };
}

/** Plans a run and gives it to `run`, writing the files asked for as it goes. Their warnings then join the model's. */
async function withFiles<T>(
  model: Model,
  options: RunOptions & FileOptions,
  shard: ShardPlace | undefined,
  run: (work: Simulation, options: WorkOptions<Piece>, warnings: readonly string[]) => Promise<T>,
): Promise<T> {
  const { out, events } = options;
  const paths = [out, events].filter((path) => path !== undefined);
  await checkDatasets(paths, options);
  const work = await planSimulation(model, options);
  const warnings = [...model.warnings];
  if (paths.length === 0) return run(work, options, warnings);

  const { scenario, rows: asked } = work.input;
  const { simulation } = scenario;
  const metadata = {
    format: 1,
    version: VERSION,
    scenario,
    ...(shard && { shard: `${shard.index}/${shard.count}` }),
  } as const;
  const rows = Math.round(simulation.paths / (shard?.count ?? 1)) * simulation.years * periodsPerYear(model);
  const datasets: Dataset[] = [];
  if (out !== undefined && asked) datasets.push({ path: out, fields: rowFields(model, asked.columns), metadata, rows });
  if (events !== undefined) datasets.push({ path: events, fields: EVENT_FIELDS, metadata });
  return writeDatasets(datasets, options, (writers) => {
    const consume = async ({ tables, warning }: Piece): Promise<void> => {
      if (warning && !warnings.includes(warning)) warnings.push(warning);
      for (const [i, write] of writers.entries()) await write(tables[i]);
    };
    return run(work, { ...options, consume }, warnings);
  });
}

/** Simulates a model that is already built. Its plug-ins must also be in the options, for the workers. */
export function simulateModel(model: Model, options: RunOptions & FileOptions = {}): Promise<Simulated> {
  return withFiles(model, options, undefined, async (work, given, warnings) =>
    finishModel({ ...model, warnings }, work.input, await runWork(work, given)),
  );
}

function readShard(shard: string | ShardPlace): ShardPlace {
  if (typeof shard === 'object') return shard;
  const [, index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(shard) ?? [];
  if (count) return { index: Number(index), count: Number(count) };
  throw new InputError(`--shard ${shortened(String(shard))} is not a shard. Write i/n, with i from 1 to n, as in 3/8.`);
}

/**
 * Draws the scenario's paths, and gives each moment with its standard error, its closed form and its spread across
 * paths. Under `shard` it gives that share of the run instead, for `merge`.
 */
export function simulate(source: ScenarioSource, options: ShardOptions): Promise<Shard>;
export function simulate(source: ScenarioSource, options?: SimulateOptions): Promise<SimulateOutput>;
export async function simulate(
  source: ScenarioSource,
  options: SimulateOptions & Partial<ShardOptions> = {},
): Promise<SimulateOutput | Shard> {
  const { model } = await loadModel(source, options);
  if (options.shard === undefined) return (await simulateModel(model, options)).output;
  const place = readShard(options.shard);
  return withFiles(model, options, place, (work, given, warnings) => runShard(work, place, { ...given, warnings }));
}
