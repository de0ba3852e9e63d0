import { NoSolution } from '../../errors.js';
import { addScaled, apply, dot, largestMagnitude, type Matrix, squareMatrix } from '../../numerics/linear.js';
import { sum } from '../../numerics/stable.js';
import { type Formulas, lazy } from '../../results.js';
import type { Sample } from '../../sample.js';
import type { Series } from '../series.js';
import { type DepthGrid, depthGrid, generator, overYear, unweighted } from './depth-grid.js';
import { type DepthRule, stationaryRule } from './depth-rule.js';
import { type Motion, withoutFalls } from './motion.js';
import { meanLocalTime } from './stationary.js';

/** The law of a year taken at random from a sample, on one grid. */
export interface YearlyLaw {
  readonly grid: DepthGrid;
  /** The law of the depth when the year starts, and when it ends. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The stationary law before the sample, more exactly than the grid holds it. */
  readonly rule: DepthRule;
  /** Turns a function of the depth at the end into its mean, given the depth at the start. */
  transition(): Matrix;
}

/** The same law on finer and finer grids, each built on first use. */
export type YearlyLaws = (sample: Sample, years: number) => readonly (() => YearlyLaw)[];

const SIZES = [18, 24, 32, 48, 64, 96];
const SIZES_WITH_FALLS = SIZES.slice(2);
/** How well two grids must agree on a moment, relative to it or to `SMALL`. */
const AGREEMENT = 1e-4;
const SMALL = 0.01;

/** The motion inside the years that a sample keeps. */
export function observedMotion(motion: Motion, sample: Sample): Motion {
  return sample === 'population' ? motion : withoutFalls(motion);
}

/** The motion before the sample, from whose stationary law it starts. */
export function pastMotion(motion: Motion, sample: Sample): Motion {
  return sample === 'disasters-off' ? withoutFalls(motion) : motion;
}

/** Whether each year of the sample follows the last, with one law for all: autocorrelations then have a closed form. */
export function isSteady({ falls }: Motion, sample: Sample): boolean {
  return !falls || sample === 'population' || sample === 'disasters-off';
}

/** The mean law at the start of a year over `years`, and the same a year later. */
function averagedLaws(first: Float64Array, transition: Matrix, years: number): [Float64Array, Float64Array] {
  const forward = squareMatrix(first.length, (i, j) => transition[j][i]);
  const start = new Float64Array(first.length);
  let now = first;
  for (let year = 0; year < years; year++) {
    const next = apply(forward, now);
    const settled = largestMagnitude(next.map((weight, i) => weight - now[i])) < 1e-13;
    addScaled(start, (settled ? years - year : 1) / years, now);
    if (settled) break;
    now = next;
  }
  return [start, apply(forward, start)];
}

/**
 * The intensity is constant, so that no disaster comes says nothing of the past: `no-disaster` starts from the
 * population's law and then climbs towards the peak, and a year kept by `drop-disaster-years` is its first year.
 */
function yearlyLaw(motion: Motion, sample: Sample, years: number, size: number, rule: DepthRule): YearlyLaw {
  const past = pastMotion(motion, sample);
  const grid = depthGrid(past, size);
  const present = observedMotion(motion, sample);
  const transition = lazy(() => overYear(generator(grid, present, unweighted(present))));
  const stationary = new Float64Array(grid.depths.length);
  for (const [i, depth] of rule.depths.entries()) addScaled(stationary, rule.masses[i], grid.weightsAt(depth));
  const [start, end] = isSteady(motion, sample)
    ? [stationary, stationary]
    : averagedLaws(stationary, transition(), sample === 'no-disaster' ? years : 1);
  return { grid, start, end, rule, transition };
}

export function yearlyLaws(motion: Motion): YearlyLaws {
  const known = new Map<string, ReturnType<YearlyLaws>>();
  return (sample, years) => {
    const key = sample === 'no-disaster' ? `${sample} ${years}` : sample;
    const past = pastMotion(motion, sample);
    const rule = lazy(() => {
      meanLocalTime(past);
      return stationaryRule(past);
    });
    const sizes = past.falls ? SIZES_WITH_FALLS : SIZES;
    const laws = known.get(key) ?? sizes.map((size) => lazy(() => yearlyLaw(motion, sample, years, size, rule())));
    known.set(key, laws);
    return laws;
  };
}

/** Each formula on the first grid that agrees with the one before. */
export function settled(onGrids: readonly Formulas[]): Formulas {
  const settle = (name: string): number => {
    let previous = Number.NaN;
    for (const formulas of onGrids) {
      const value = formulas[name]();
      if (value === previous || Math.abs(value - previous) <= AGREEMENT * Math.max(Math.abs(value), SMALL))
        return value;
      previous = value;
    }
    throw new NoSolution('its Feynman-Kac equation could not be solved accurately at these parameters');
  };
  return Object.fromEntries(Object.keys(onGrids[0]).map((name) => [name, () => settle(name)]));
}

/** A function of the depth at the year's end. */
export function endOfYear(law: () => YearlyLaw, f: (depth: number) => number, steady: boolean): Series {
  const average = (g: (depth: number) => number): number => {
    const { depths, masses } = steady ? law().rule : { depths: law().grid.depths, masses: law().end };
    return sum(depths.map((depth, i) => masses[i] * g(depth)));
  };
  const mean = lazy(() => average(f));
  const autocovariance = (): number => {
    const gaps = law().grid.depths.map((depth) => f(depth) - mean());
    const products = apply(law().transition(), gaps).map((next, i) => next * gaps[i]);
    return dot(law().end, products);
  };
  return {
    mean,
    central: (order) => average((depth) => (f(depth) - mean()) ** order),
    autocovariance: steady ? autocovariance : undefined,
  };
}
