import { stationaryGamma } from '../../../economies/jump-diffusion/parameters.js';
import {
  excludesDisasters,
  type SquareRootLaw,
  tailScale,
  tiltedRule,
  yearsOf,
} from '../../../economies/jump-diffusion/square-root-law.js';
import { NoSolution } from '../../../errors.js';
import { chebyshevGrid, evenStretch, type Grid } from '../../../numerics/chebyshev.js';
import { dot } from '../../../numerics/linear.js';
import { explosionOf, solutionOf } from '../../../numerics/riccati.js';
import { log1pOver } from '../../../numerics/stable.js';
import { lazy } from '../../../results.js';
import type { Sample } from '../../../sample.js';
import { affineAt } from '../../../state.js';
import { bendScale, type Curve, collocate, gridUpTo, interpolant, march } from './collocation.js';
import { type Assets, type Powers, productOf, type YearlyMeans } from './products.js';

/** Given the state's path over a year, a mean of exp(∫potential dt + Δlevel). */
interface Exponent {
  readonly potential: Curve;
  readonly level: Curve;
}

/** The stationary law puts a probability below exp(−40) on states beyond this. Functions go on from there as lines. */
function topOf(law: SquareRootLaw): number {
  return 4 * law.mean + 48 * tailScale(law);
}

function farSlope(law: SquareRootLaw, f: Curve): number {
  const top = topOf(law);
  return stationaryGamma(law) ? (f(top) - f(0.9 * top)) / (0.1 * top) : 0;
}

/** Points and log weights for the stationary mean of a function that may grow as fast as exp(slope × state). */
function leaningRule(law: SquareRootLaw, slope: number): { points: readonly number[]; logWeights: number[] } {
  const lean = Math.max(0, slope);
  const { nodes, weights } = tiltedRule(law, lean);
  const logMass = law.mean * log1pOver(-tailScale(law), lean);
  return { points: nodes, logWeights: nodes.map((x, i) => Math.log(weights[i]) + logMass - lean * x) };
}

/** The stationary mean of exp(f). */
function stationaryMean(law: SquareRootLaw, f: Curve): number {
  const { points, logWeights } = leaningRule(law, farSlope(law, f));
  return points.reduce((sum, x, i) => sum + Math.exp(logWeights[i] + f(x)), 0);
}

/** Each grid's size, and how much closer than usual its points crowd towards 0. */
const GRIDS = [
  [25, 1],
  [33, 1],
  [45, 1],
  [45, 8],
  [61, 2],
  [61, 32],
  [81, 8],
  [81, 128],
  [121, 8],
];

/** The smallest grid on which the exponent's two functions are polynomials to nine digits. */
function gridFor(law: SquareRootLaw, { potential, level }: Exponent): Grid {
  for (const [size, crowding] of GRIDS) {
    const grid = gridUpTo(bendScale(law) / crowding, size, topOf(law));
    const between = [0, 1, 2, 3].map((quarter) => {
      const i = Math.floor((quarter * size) / 4);
      return (grid.points[i] + grid.points[i + 1]) / 2;
    });
    const fits = (f: Curve): boolean => {
      const values = grid.points.map((x) => f(x));
      return between.every((x) => Math.abs(grid.interpolate(values, x) - f(x)) < 1e-9 * (1 + Math.abs(f(x))));
    };
    if (fits(potential) && fits(level)) return grid;
  }
  throw new NoSolution('prices bend too sharply in the state for this moment to be computed');
}

/** For an end weight exp(future × state): log E[the year's product × that weight | the state at its start]. */
function overOneYear(law: SquareRootLaw, exponent: Exponent): (future: number) => Curve {
  const { potential, level } = exponent;
  if (!stationaryGamma(law)) return () => potential;
  const grid = gridFor(law, exponent);
  const operator = collocate({ law, curvature: 1, drift: (x) => law.reversion * (law.mean - x), potential }, grid);
  const levels = grid.points.map((x) => level(x));
  return (future) => {
    const end = levels.map((value, i) => value + future * grid.points[i]);
    const logs = march(operator, law, end, 1, 1e-12);
    if (!logs) throw new NoSolution('it is infinite, or too close to it to be computed');
    return interpolant(
      grid,
      logs.map((log, i) => log - levels[i]),
    ).value;
  };
}

/** The far slope of that function, from the Riccati equation that holds far out. Infinity if it explodes. */
function farGrowth(law: SquareRootLaw, exponent: Exponent): (future: number) => number {
  const { variance, reversion } = law;
  const [potential, level] = [farSlope(law, exponent.potential), farSlope(law, exponent.level)];
  return (future) => {
    const y = level + future;
    const quadratic = {
      variance,
      drift: variance * y - reversion,
      level: ((variance * y) / 2 - reversion) * y + potential,
    };
    return explosionOf(quadratic) > 1 ? future + solutionOf(quadratic, 1)[0] : Number.POSITIVE_INFINITY;
  };
}

/** A few end weights from which all of a sample's follow by interpolation, as the log is all but linear in them. */
function futureGrid(law: SquareRootLaw, lowest: number): Pick<Grid, 'points' | 'weightsAt'> {
  if (lowest === 0) return { points: Float64Array.of(0), weightsAt: () => Float64Array.of(1) };
  const gainPerPoint = -Math.log10(Math.min(0.1, (-lowest * law.variance) / 8));
  return chebyshevGrid(Math.max(3, Math.ceil(12 / gainPerPoint)), evenStretch(lowest, 0));
}

/** The moments of P/D at the year's end, beside those of returns. */
export interface SquareRootMeans extends YearlyMeans {
  /** E exp(f(state at the year's end)). It may be infinite. */
  atYearEnd(f: Curve): number;
  /** E exp(f + f a year later), where the sample is stationary. */
  atBothEnds?(f: Curve): number;
}

/** Yearly means in one square-root state, exact under every sample, by Feynman and Kac's formula. */
export function squareRootMeans(assets: Assets, law: SquareRootLaw, sample: Sample, length: number): SquareRootMeans {
  const years = lazy(() => yearsOf(law, sample, length));
  const futures = lazy(() => {
    const { points, weightsAt } = futureGrid(law, years()[0].future);
    return { points, weights: years().map(({ future }) => weightsAt(future)) };
  });
  const exponentOf = (powers: Powers): Exponent => {
    const { rate, potential, level } = productOf(assets, sample, powers);
    return { potential: (x) => affineAt(rate.level, [x]) + potential([x]), level: (x) => level([x]) };
  };
  const steepest = (exponent: Exponent): number => {
    const growth = farGrowth(law, exponent);
    return years().reduce((most, { past, future }) => Math.max(most, past + growth(future)), -Infinity);
  };

  /** For each year, the mean of its product times the chance of no disaster, up to a factor of the year's own. */
  const weighted = (powers: Powers): number[] => {
    const exponent = exponentOf(powers);
    const { points, logWeights } = leaningRule(law, steepest(exponent));
    const curves = Array.from(futures().points, overOneYear(law, exponent));
    const logs = points.map((x) => Float64Array.from(curves, (curve) => curve(x)));
    return years().map(({ past }, t) =>
      points.reduce((sum, x, i) => sum + Math.exp(logWeights[i] + past * x + dot(logs[i], futures().weights[t])), 0),
    );
  };
  const chances = lazy(() => weighted({}));

  const means: SquareRootMeans = {
    isFinite(powers) {
      const exponent = exponentOf(powers);
      if (!Number.isFinite(exponent.potential(law.mean))) return false;
      return !stationaryGamma(law) || steepest(exponent) * tailScale(law) < 1;
    },
    logMean(powers) {
      if (!stationaryGamma(law)) return exponentOf(powers).potential(law.mean) - exponentOf({}).potential(law.mean);
      const each = weighted(powers);
      return Math.log(years().reduce((sum, { share }, t) => sum + (share * each[t]) / chances()[t], 0));
    },
    atYearEnd(f) {
      const slope = farSlope(law, f) + years().reduce((most, { tilt }) => Math.max(most, tilt), -Infinity);
      if (slope * tailScale(law) >= 1) return Number.POSITIVE_INFINITY;
      const { points, logWeights } = leaningRule(law, slope);
      const logs = points.map((x, i) => logWeights[i] + f(x));
      return years().reduce((mean, { share, tilt }) => {
        const logMass = law.mean * log1pOver(-tailScale(law), tilt);
        return mean + share * points.reduce((sum, x, i) => sum + Math.exp(logs[i] + tilt * x - logMass), 0);
      }, 0);
    },
  };
  if (excludesDisasters(sample)) return means;
  return {
    ...means,
    // The process is reversible, so the year before a date is the year after it with the level's change reversed.
    logMeanOfPair(first, second) {
      const { potential, level } = exponentOf(first);
      const before = overOneYear(law, { potential, level: (x) => -level(x) })(0);
      const after = overOneYear(law, exponentOf(second))(0);
      return Math.log(stationaryMean(law, (x) => before(x) + after(x)));
    },
    atBothEnds(f) {
      const change = overOneYear(law, { potential: () => 0, level: f })(0);
      return stationaryMean(law, (x) => 2 * f(x) + change(x));
    },
  };
}
