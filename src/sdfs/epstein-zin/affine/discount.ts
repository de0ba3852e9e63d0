import type { AffineEconomy } from '../../../economies/dynamics.js';
import { NoSolution } from '../../../errors.js';
import { type Affine, combineAffine, constantAffine, type State } from '../../../state.js';
import type { RecursivePreferences } from '../preferences.js';
import { type GrowthRate, rateAt, weightedMoves } from './growth-rate.js';
import { inner, type Loading, liveJumps, loadingOf, meanChange, type Stream } from './jumps.js';
import { utilityGrowth } from './utility.js';

/** A discount factor with log M = ∫ trend dt − riskAversion Δlog C + exposure·Δx. */
export interface AffineDiscount {
  readonly trend: Affine;
  readonly riskAversion: number;
  readonly exposure: State;
}

export function powerDiscount(economy: AffineEconomy, timePreference: number, riskAversion: number): AffineDiscount {
  const { states } = economy;
  return { trend: constantAffine(-timePreference, states.length), riskAversion, exposure: states.map(() => 0) };
}

/**
 * The discount factor of Tsai and Wachter's (2017) Theorem 12, for a value function whose log has this slope.
 * Putting their approximate value function into their equation 14 gives another one, which misprices their strips.
 */
export function recursiveDiscount(
  { timePreference, riskAversion, eis }: RecursivePreferences,
  economy: AffineEconomy,
  slope: State,
): AffineDiscount {
  const earlyResolution = riskAversion - 1 / eis;
  const growth = rateAt(utilityGrowth(economy, riskAversion), slope);
  return {
    trend: combineAffine([-timePreference, constantAffine(1, slope.length)], [earlyResolution, growth]),
    riskAversion,
    exposure: slope.map((entry) => -earlyResolution * entry),
  };
}

export type Term = readonly [weight: number, f: Affine];

/**
 * A sum in which a coefficient that cancels to rounding error is exactly 0. Consumption strips at an EIS of 1 do not
 * move with the state, and a slope of 1e-16 in their Riccati equation can grow into a false explosion.
 */
function cancellingSum(terms: readonly Term[]): Affine {
  return combineAffine(...terms).map((total, k) => {
    const size = terms.reduce((sum, [weight, f]) => sum + Math.abs(weight * f[k]), 0);
    return Math.abs(total) < 1e-13 * size ? 0 : total;
  });
}

/** The covariance of each state with loading·x, between jumps. */
export function covarianceWith({ dynamics }: AffineEconomy, loading: State): Affine[] {
  return dynamics.covariance.map((row) => combineAffine(...row.map((f, j): Term => [loading[j], f])));
}

/** The expected growth of M × payments × exp(y·x), by Itô's lemma. */
export function discountedGrowth(economy: AffineEconomy, discount: AffineDiscount, stream: Stream): GrowthRate {
  const { growth, dynamics } = economy;
  const { trend, riskAversion, exposure } = discount;
  const loading: Loading = { ...loadingOf(stream, 1, -riskAversion), states: (move) => inner(exposure, move) };
  const jumps = liveJumps(economy).map((jump): Term => [meanChange(jump, loading), jump.intensity]);
  if (!jumps.every(([change]) => Number.isFinite(change))) {
    throw new NoSolution(
      `the price is infinite at every maturity: disasters are so heavy-tailed that E (1 − size)^${loading.consumption} ` +
        'is infinite. Lower sdf.riskAversion, or raise the exponent of the sizes',
    );
  }
  const withStates = covarianceWith(economy, exposure);
  return {
    level: cancellingSum([
      [1, trend],
      [-riskAversion, growth.drift],
      [(riskAversion * (1 + riskAversion)) / 2, growth.variance],
      [1, stream.drift],
      [-riskAversion, stream.covariance],
      ...exposure.flatMap((entry, i): Term[] => [
        [entry, dynamics.drift[i]],
        [entry / 2, withStates[i]],
      ]),
      ...jumps,
    ]),
    drift: dynamics.drift.map((drift, i) => combineAffine([1, drift], [1, withStates[i]])),
    covariance: dynamics.covariance,
    curvature: 1,
    moves: liveJumps(economy).flatMap((jump) => weightedMoves(jump, loading)),
  };
}
