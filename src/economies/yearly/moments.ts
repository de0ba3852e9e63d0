import { NoSolution } from '../../errors.js';
import { type Formulas, lazy } from '../../results.js';

/** The mean and the second to fourth central moments. */
export type Moments = readonly [mean: number, second: number, third: number, fourth: number];

/** One branch of a mixture, with its probability. */
export type Branch = readonly [weight: number, moments: Moments];

/** A ratio below this, such as a standard deviation over its mean, is rounding noise about zero. */
const NOISE = 1e-13;

export function certain(value: number): Moments {
  return [value, 0, 0, 0];
}

export function shifted([mean, second, third, fourth]: Moments, shift: number): Moments {
  return [mean + shift, second, third, fourth];
}

export function scaled([mean, second, third, fourth]: Moments, factor: number): Moments {
  return [mean * factor, second * factor ** 2, third * factor ** 3, fourth * factor ** 4];
}

/** Adds an independent normal with mean zero. */
export function plusNormal([mean, second, third, fourth]: Moments, variance: number): Moments {
  return [mean, second + variance, third, fourth + 6 * second * variance + 3 * variance ** 2];
}

/** As polynomials in u = exp(logVariance) − 1, which keep their digits as the variance vanishes. */
export function lognormal(mean: number, logVariance: number): Moments {
  if (mean === 0) return certain(0);
  const u = Math.expm1(logVariance);
  return scaled([1, u, u * u * (3 + u), u * u * (3 + u * (16 + u * (15 + u * (6 + u))))], mean);
}

/** The moments of a mixture whose weights sum to 1. A branch of weight zero may hold anything. */
export function mix(all: readonly Branch[]): Moments {
  const branches = all.filter(([weight]) => weight > 0);
  const [, [anchor]] = branches.reduce((heaviest, branch) => (branch[0] > heaviest[0] ? branch : heaviest));
  const mean = anchor + branches.reduce((total, [weight, moments]) => total + weight * (moments[0] - anchor), 0);
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (const [weight, moments] of branches) {
    const gap = moments[0] - mean;
    second += weight * (moments[1] + gap * gap);
    third += weight * (moments[2] + gap * (3 * moments[1] + gap * gap));
    fourth += weight * (moments[3] + gap * (4 * moments[2] + gap * (6 * moments[1] + gap * gap)));
  }
  return [mean, second, third, fourth];
}

/** The law of a yearly series under one sample. */
export interface SeriesLaw {
  moments(): Moments;
  /** Of one year with the next, for a series that is not constant. Zero, if absent. */
  autocorrelation?(): number;
  /** Why the moment of this order is infinite, if it is. */
  infinite?(order: number): string | undefined;
}

/** `<series>.mean`, `.sd`, `.skewness`, `.kurtosis` and `.autocorrelation` of each series, and `sharpeRatio`. */
export function momentFormulas(laws: Readonly<Record<string, SeriesLaw>>): Formulas {
  const formulas: Record<string, () => number> = {};
  for (const [series, law] of Object.entries(laws)) {
    const moments = lazy(() => law.moments());
    const moment = (order: number): number => {
      const reason = law.infinite?.(order);
      if (reason) throw new NoSolution(reason);
      // Only an overflow, times zero or less another, leaves NaN.
      return Number.isNaN(moments()[order - 1]) ? Number.POSITIVE_INFINITY : moments()[order - 1];
    };
    const sd = (): number => {
      const value = Math.sqrt(Math.max(moment(2), 0));
      return value < NOISE * Math.max(Math.abs(moment(1)), 0.01) ? 0 : value;
    };
    const standardised = (value: number, power: number): number => {
      if (sd() === 0) throw new NoSolution(`${series} is constant`);
      if (!Number.isFinite(sd())) return Number.POSITIVE_INFINITY;
      const ratio = value / sd() ** power;
      return Math.abs(ratio) < NOISE ? 0 : ratio;
    };
    formulas[`${series}.mean`] = () => moment(1);
    formulas[`${series}.sd`] = sd;
    formulas[`${series}.skewness`] = () => standardised(moment(3), 3);
    formulas[`${series}.kurtosis`] = () => standardised(moment(4), 4);
    formulas[`${series}.autocorrelation`] = () => standardised(law.autocorrelation?.() ?? 0, 0);
    if (series === 'excessReturn') formulas.sharpeRatio = () => standardised(moment(1), 1);
  }
  return formulas;
}
