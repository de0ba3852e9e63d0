import { MOMENTS, PREDICTED } from '../../src/scenario/result-names.js';
import type { Axis } from './histogram.js';

/** What a run measures, fixed before it starts. It is plain JSON, and the same in every worker. */
export interface Layout {
  /** Sums are taken about a centre near the series' median, so that no variance is lost to cancellation. */
  readonly series: readonly { readonly name: string; readonly centre: number }[];
  readonly years: number;
  /** Into how many batches each path is cut. A batch is the unit from whose spread standard errors come. */
  readonly batches: number;
  /** Of the regressions on log P/D, in years. Empty where there are none. */
  readonly horizons: readonly number[];
  readonly observed: Readonly<Record<string, number>>;
  /** The histogram of each statistic across paths. If absent, every path's value is kept. */
  readonly axes?: Readonly<Record<string, Axis>>;
}

/** The number of sums in each kind of group: 1, d, d², d³, d⁴; then 1, a + b, a² + b², ab; then 1, x, y, x², xy, y². */
export const WIDTHS = { years: 5, pairs: 4, windows: 6 } as const;

/** Where a group's totals and cross-products lie in a run's sums. */
export interface Group {
  readonly offset: number;
  readonly width: number;
}

/** The place of the total of a group's sum number `i`. Its products with sums 0 to i follow it. */
export function placeOf(i: number): number {
  return (i * (i + 3)) / 2;
}

export interface Groups {
  readonly series: readonly { name: string; centre: number; years: Group; pairs: Group }[];
  readonly regressions: readonly { name: string; horizon: number; windows: Group }[];
  /** The number of doubles that they fill. */
  readonly length: number;
}

export function groupsOf(layout: Layout): Groups {
  let length = 0;
  const next = (width: number): Group => {
    const offset = length;
    length += placeOf(width);
    return { offset, width };
  };
  const series = layout.series.map((one) => ({ ...one, years: next(WIDTHS.years), pairs: next(WIDTHS.pairs) }));
  const regressions = PREDICTED.flatMap((name) =>
    layout.horizons.map((horizon) => ({ name, horizon, windows: next(WIDTHS.windows) })),
  );
  return { series, regressions, length };
}

/** The result names of a series' statistics, in the order of the kernel's `describePaths`. */
export function momentNames(series: string): string[] {
  const names = MOMENTS.map((moment) => `${series}.${moment}`);
  return series === 'excessReturn' ? [...names, 'sharpeRatio'] : names;
}

export function regressionNames(series: string, horizon: number): string[] {
  return [`${series}.slope(${horizon})`, `${series}.rSquared(${horizon})`];
}

/** An s.d. below this is the rounding in a constant series. Net returns carry the rounding of gross ones, hence the 1. */
export function noiseOf(centre: number): number {
  return 1e-13 * Math.max(1, Math.abs(centre));
}

const UNITS_WANTED = 100;
const SHORTEST_BATCH = 200;

export function batchesPerPath(paths: number, years: number): number {
  return Math.max(1, Math.min(Math.ceil(UNITS_WANTED / paths), Math.floor(years / SHORTEST_BATCH)));
}
