import { NoSolution } from '../errors.js';
import type { Moments } from '../numerics/moments.js';
import { type Formulas, lazy } from '../results.js';

/** A ratio below this, such as a standard deviation over its mean, is rounding noise about zero. */
const NOISE = 1e-13;

/** A yearly series under one sample. Each moment is found on its own, and one that does not exist throws NoSolution. */
export interface Series {
  mean(): number;
  central(order: 2 | 3 | 4): number;
  /** With the year before. Absent where it has no closed form. */
  autocovariance?(): number;
}

/** `<name>.mean`, `.sd`, `.skewness`, `.kurtosis` and `.autocorrelation`. */
export function seriesFormulas(name: string, { mean, central, autocovariance }: Series): Formulas {
  const sd = (): number => {
    const value = Math.sqrt(Math.max(central(2), 0));
    return value < NOISE * Math.max(Math.abs(mean()), 0.01) ? 0 : value;
  };
  const standardised = (moment: () => number, power: number): number => {
    if (sd() === 0) throw new NoSolution(`${name} is constant`);
    const value = moment();
    if (!Number.isFinite(sd())) return Number.POSITIVE_INFINITY;
    const ratio = value / sd() ** power;
    return Math.abs(ratio) < NOISE ? 0 : ratio;
  };
  return {
    [`${name}.mean`]: mean,
    [`${name}.sd`]: sd,
    [`${name}.skewness`]: () => standardised(() => central(3), 3),
    [`${name}.kurtosis`]: () => standardised(() => central(4), 4),
    ...(autocovariance && { [`${name}.autocorrelation`]: () => standardised(autocovariance, 2) }),
  };
}

/** A yearly series whose four moments are found together. */
export interface SeriesLaw {
  moments(): Moments;
  /** Of one year with the next, for a series that is not constant. Zero, if absent. */
  autocorrelation?(): number;
  /** Why the moment of this order is infinite, if it is. */
  infinite?(order: number): string | undefined;
}

export function seriesOf(law: SeriesLaw): Series {
  const moments = lazy(() => law.moments());
  const moment = (order: number): number => {
    const reason = law.infinite?.(order);
    if (reason) throw new NoSolution(reason);
    // Only an overflow, times zero or less another, leaves NaN.
    return Number.isNaN(moments()[order - 1]) ? Number.POSITIVE_INFINITY : moments()[order - 1];
  };
  return { mean: () => moment(1), central: moment, autocovariance: () => (law.autocorrelation?.() ?? 0) * moment(2) };
}

/** The `seriesFormulas` of each law, by the name of its series. */
export function momentFormulas(laws: Readonly<Record<string, SeriesLaw>>): Formulas {
  return Object.assign({}, ...Object.entries(laws).map(([name, law]) => seriesFormulas(name, seriesOf(law))));
}
