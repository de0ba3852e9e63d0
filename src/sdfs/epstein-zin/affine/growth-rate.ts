import type { JumpType } from '../../../economies/dynamics.js';
import { shiftsStates } from '../../../economies/dynamics.js';
import { isStable, type Matrix, solveLinear, squareMatrix } from '../../../numerics/linear.js';
import { fallingRoot, type Quadratic } from '../../../numerics/riccati.js';
import { brent } from '../../../numerics/roots.js';
import { expm1Over } from '../../../numerics/stable.js';
import { type Affine, affineAt, type State } from '../../../state.js';
import { inner, type Loading, logMove } from './jumps.js';

/**
 * The rate at which X exp(y·x) grows, for some positive process X: in expectation at a curvature of 1, and otherwise
 * as the certainty equivalent with that power. For each y it is affine in the state x:
 *
 *     level + y·drift + curvature y'Sy/2 + Σ intensity × (exp(curvature y·move) − 1)/curvature.
 *
 * Utility and every price in Tsai and Wachter (2017) solve an equation in such a rate.
 */
export interface GrowthRate {
  readonly level: Affine;
  readonly drift: readonly Affine[];
  readonly covariance: readonly (readonly Affine[])[];
  readonly curvature: number;
  /** Each jump outcome that moves the states, with its intensity weighted by the jump in X. */
  readonly moves: readonly { readonly intensity: Affine; readonly move: State }[];
}

/** A jump's outcomes that move the states, weighted by share × exp(loading). */
export function weightedMoves({ intensity, outcomes }: JumpType, loading: Loading, share = 1): GrowthRate['moves'] {
  return outcomes.filter(shiftsStates).map((outcome) => {
    const weight = share * outcome.probability * Math.exp(logMove(outcome, loading));
    return { intensity: intensity.map((coefficient) => weight * coefficient), move: outcome.states };
  });
}

function addTo(total: number[], weight: number, f: Affine): void {
  for (let k = 0; k < total.length; k++) total[k] += weight * f[k];
}

export function rateAt({ level, drift, covariance, curvature, moves }: GrowthRate, y: State): Affine {
  const total = [...level];
  for (let i = 0; i < y.length; i++) {
    addTo(total, y[i], drift[i]);
    for (let j = 0; j < y.length; j++) addTo(total, (curvature * y[i] * y[j]) / 2, covariance[i][j]);
  }
  for (const { intensity, move } of moves) addTo(total, expm1Over(curvature, inner(y, move)), intensity);
  return total;
}

/** The derivative of the rate in each entry of y: the states' drift under the law that X exp(y·x) weights. */
function weightedDrift({ drift, covariance, curvature, moves }: GrowthRate, y: State): Affine[] {
  return drift.map((own, i) => {
    const total = [...own];
    for (let j = 0; j < y.length; j++) addTo(total, curvature * y[j], covariance[i][j]);
    for (const { intensity, move } of moves) addTo(total, move[i] * Math.exp(curvature * inner(y, move)), intensity);
    return total;
  });
}

/** The rate's slope in a single state. Undefined with several states, or with jumps that move the state. */
export function quadraticOf({ level, drift, covariance, curvature, moves }: GrowthRate): Quadratic | undefined {
  if (drift.length !== 1 || moves.length > 0) return undefined;
  return { variance: curvature * covariance[0][0][1], drift: drift[0][1], level: level[1] };
}

/** The y at which the rate's slopes equal payout × y, and to which y' = slopes − payout × y returns. */
export function stableRoot(rate: GrowthRate, payout: number, start?: State): State | undefined {
  const quadratic = quadraticOf(rate);
  if (quadratic) {
    const root = fallingRoot({ ...quadratic, drift: quadratic.drift - payout });
    return root === undefined ? undefined : [root];
  }
  if (rate.level.every((slope, k) => k === 0 || slope === 0)) return rate.drift.map(() => 0);
  let y = start ?? rate.drift.map(() => 0);
  for (let iteration = 0; iteration < 60; iteration++) {
    const drift = weightedDrift(rate, y);
    const jacobian: Matrix = squareMatrix(y.length, (k, i) => drift[i][k + 1] - (i === k ? payout : 0));
    const slopes = rateAt(rate, y);
    const step = solveLinear(
      jacobian,
      y.map((entry, k) => slopes[k + 1] - payout * entry),
    );
    y = y.map((entry, k) => entry - step[k]);
    if (!y.every(Number.isFinite)) return undefined;
    // Newton's error is the square of its last step.
    if (y.every((entry, k) => Math.abs(step[k]) <= 1e-9 * (1 + Math.abs(entry)))) {
      return isStable(jacobian) ? y : undefined;
    }
  }
  return undefined;
}

/** A price over its payment, taken to be exp(slope·(x − mean))/payout. */
export interface Linearised {
  readonly payout: number;
  readonly slope: State;
}

const SCAN_RATIO = 0.9;
const SMALLEST_PAYOUT = 1e-12;

/**
 * Solves payout = base − share × rate(slope; mean), where the slope is the stable root at that payout. This is Tsai and
 * Wachter's (2017) equations 30 and 31 for utility, and their Appendix B for the log-linear price of equity.
 * It scans down from a large payout for the largest solution. Iterating from `base` fails where no root exists there.
 */
export function linearise(rate: GrowthRate, mean: State, base: number, share: number): Linearised | undefined {
  let start: State | undefined;
  const excess = (payout: number): number => {
    const slope = stableRoot(rate, payout, start);
    if (!slope) return Number.NaN;
    start = slope;
    return payout - base + share * affineAt(rateAt(rate, slope), mean);
  };
  const solution = (payout: number): Linearised | undefined => {
    const slope = payout > 0 ? stableRoot(rate, payout, start) : undefined;
    return slope && { payout, slope };
  };
  if (share === 0) return solution(base);

  let high = 1 + 2 * Math.abs(base - share * affineAt(rate.level, mean));
  while (!(excess(high) > 0)) {
    high *= 2;
    if (!(high < 1e9)) return undefined;
  }
  // Once the root is lost, the ratio closes in on the least payout that has one.
  for (let ratio = SCAN_RATIO; high > SMALLEST_PAYOUT && ratio < 1 - 1e-13; ) {
    const low = high * ratio;
    const gap = excess(low);
    if (gap <= 0) return solution(brent(excess, low, high, 1e-15 * low));
    if (gap > 0) high = low;
    else ratio = Math.sqrt(ratio);
  }
  return undefined;
}
