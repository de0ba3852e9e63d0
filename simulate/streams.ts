import { defer, map, Observable, switchMap } from 'rxjs';
import { InputError } from '../src/errors.js';
import { Kernel } from '../src/kernel/kernel.js';
import { runKey } from '../src/kernel/key.js';
import { periodsPerYear } from '../src/paths/histories.js';
import type { Model, Overrides, ScenarioSource } from '../src/scenario/scenario.js';
import { type BlocksPlan, type ColumnBlock, job } from './ensemble/blocks-job.js';
import { divide } from './ensemble/division.js';
import { historiesFrom, type Recipe, type RowOptions, recipeFor } from './ensemble/recipe.js';
import { columnsOf } from './ensemble/rows.js';
import { runChunks } from './jobs/chunks.js';
import type { RunOptions, Work } from './jobs/job.js';
import { streamWork } from './jobs/stream.js';
import { loadModel } from './load.js';

export interface StreamOptions extends Overrides, Omit<RunOptions, 'queue'>, RowOptions {}

async function planBlocks(
  source: ScenarioSource,
  options: StreamOptions,
): Promise<Work<BlocksPlan, null, ColumnBlock>> {
  const { model } = await loadModel(source, options);
  const recipe = await recipeFor(model, options);
  const columns = columnsOf(model.scenario, historiesFrom(recipe, model, new Kernel()));
  const division = divide(model, true);
  return { job, input: { ...recipe, division, columns }, chunks: division.chunks, seconds: division.seconds };
}

/** The scenario's dataset as blocks of columns, in order. Each subscription is a run, and unsubscribing stops its workers. */
export function ensemble(source: ScenarioSource, options: StreamOptions = {}): Observable<ColumnBlock> {
  return defer(() => planBlocks(source, options)).pipe(
    switchMap((work) => streamWork(work, options)),
    map(({ piece }) => piece as ColumnBlock),
  );
}

/** The same blocks as `ensemble`. The workers wait for a slow reader, and stop when it leaves. */
export async function* blocks(source: ScenarioSource, options: StreamOptions = {}): AsyncGenerator<ColumnBlock, void> {
  for await (const { piece } of runChunks(await planBlocks(source, options), options)) yield piece as ColumnBlock;
}

const COMMON_EVENTS = ['disaster', 'default', 'new-peak', 'state-change'] as const;

/** Something that happens on a path, at `time` years from its start. `size` is as in the event log. */
export type PathEvent = { readonly time: number } & (
  | {
      readonly type: 'period';
      readonly series: Readonly<Record<string, number>>;
      /** Whether `drop-disaster-years` leaves its year out. */
      readonly dropped: boolean;
    }
  | { readonly type: (typeof COMMON_EVENTS)[number]; readonly size: number }
  | { readonly type: 'jump'; readonly name: string; readonly size: number }
);

export interface PathEventOptions
  extends Omit<Overrides, 'paths'>,
    Pick<RunOptions, 'plugins'>,
    Pick<RowOptions, 'frequency'> {
  /** The path's number in the ensemble. The default is 0. */
  readonly path?: number;
}

const MOST_PATHS = 1e10;
const YEARS_BETWEEN_RESTS = 1000;

/** One path's events, a year's at a time. A period follows all that happened in it. */
function* yearsOf(recipe: Recipe, model: Model, path: number): Generator<PathEvent[]> {
  const { years, seed } = model.scenario.simulation;
  const perYear = periodsPerYear(model);
  const events: PathEvent[] = [];
  const histories = historiesFrom(recipe, model, new Kernel(), {
    onEvent(_lane, time, name, size) {
      const type = COMMON_EVENTS.find((common) => common === name);
      events.push(type ? { type, time, size } : { type: 'jump', name, time, size });
    },
    onPeriod(columns, index) {
      const series = Object.fromEntries(histories.names.map((name) => [name, columns[name][0]]));
      events.push({ type: 'period', time: (index + 1) / perYear, series, dropped: false });
    },
  });
  histories.start(runKey(seed), path, 1);
  for (let year = 0; year < years; year++) {
    histories.nextYear();
    const dropped = histories.excluded?.[0] === 1;
    yield events.splice(0).map((event) => (event.type === 'period' ? { ...event, dropped } : event));
  }
}

/** One path of the ensemble as its events, in order of time. */
export function pathEvents(source: ScenarioSource, options: PathEventOptions = {}): Observable<PathEvent> {
  return new Observable((subscriber) => {
    const emit = async (): Promise<void> => {
      const { path = 0 } = options;
      if (!Number.isInteger(path) || path < 0 || path >= MOST_PATHS) {
        throw new InputError(`path must be a whole number from 0 to ${MOST_PATHS - 1}, not ${path}`);
      }
      const { model } = await loadModel(source, options);
      const recipe = await recipeFor(model, options);
      let years = 0;
      for (const events of yearsOf(recipe, model, path)) {
        for (const event of events) subscriber.next(event);
        if (++years % YEARS_BETWEEN_RESTS === 0) await new Promise((resolve) => setTimeout(resolve));
        if (subscriber.closed) return;
      }
    };
    emit().then(
      () => subscriber.complete(),
      (error) => subscriber.error(error),
    );
  });
}
