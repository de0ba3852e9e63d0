import type { Model } from '../../src/scenario/scenario.js';
import type { FittedPrices } from '../fit/fitted.js';
import { quantileOf, rankValues } from '../statistics/histogram.js';
import { ChunkDrawer } from './chunk.js';
import { blocksOf, divide } from './division.js';
import type { LoggedEvent } from './rows.js';

const FAN_PROBABILITIES = [0.05, 0.25, 0.5, 0.75, 0.95];
const MOST_FAN_PATHS = 1024;
const MOST_FAN_YEARS = 200;

/** The run's first paths, for figures. Each array has an entry for each period; a gap in the data is null. */
export interface FanCharts {
  /** The number of paths behind the quantiles. */
  readonly paths: number;
  /** The end of each period, in years. */
  readonly times: readonly number[];
  /** By column, then by probability: "0.05", "0.25", "0.5", "0.75" and "0.95". */
  readonly quantiles: Record<string, Record<string, (number | null)[]>>;
  /** By column, then by path. */
  readonly examples: Record<string, (number | null)[][]>;
  /** On the example paths. */
  readonly events: readonly LoggedEvent[];
}

/** Draws the first 200 years of the run's first 1,024 paths. `columns` are those that `columnsOf` accepts. */
export function fanCharts(model: Model, columns: readonly string[], examples = 5, fitted?: FittedPrices): FanCharts {
  const { simulation } = model.scenario;
  const [paths, years] = [Math.min(simulation.paths, MOST_FAN_PATHS), Math.min(simulation.years, MOST_FAN_YEARS)];
  const drawer = new ChunkDrawer({ scenario: model.scenario, fitted }, model, { columns, events: true, years });
  const shortened = { ...model, scenario: { ...model.scenario, simulation: { ...simulation, paths, years } } };
  const { rows, events } = drawer.draw(blocksOf({ ...divide(shortened, true), blocksPerChunk: paths }, 0));

  const [path, time, ...cells] = rows;
  const times = [...new Set(time)].sort((a, b) => a - b);
  const periodAt = new Map(times.map((end, period) => [end, period]));
  const byPeriod = cells.map((column) => {
    const periods = times.map(() => new Float64Array(paths).fill(Number.NaN));
    for (let row = 0; row < column.length; row++) periods[periodAt.get(time[row]) ?? 0][path[row]] = column[row];
    return periods;
  });
  const byColumn = <T>(describe: (periods: Float64Array[]) => T): Record<string, T> =>
    Object.fromEntries(columns.map((name, i) => [name, describe(byPeriod[i])]));
  return {
    paths,
    times,
    quantiles: byColumn((periods) => {
      const ranked = periods.map(rankValues);
      return Object.fromEntries(
        FAN_PROBABILITIES.map((p) => [p, ranked.map((values) => (values.count > 0 ? quantileOf(values, p) : null))]),
      );
    }),
    examples: byColumn((periods) =>
      Array.from({ length: Math.min(examples, paths) }, (_, example) =>
        periods.map((values) => (Number.isFinite(values[example]) ? values[example] : null)),
      ),
    ),
    events: events.filter((event) => event.path < examples),
  };
}
