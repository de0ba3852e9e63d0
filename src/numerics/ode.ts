import { NoSolution } from '../errors.js';
import { addScaled } from './linear.js';

/** The right side of y' = f(y), written into `slope`. */
export type Field = (y: Float64Array, slope: Float64Array) => void;

/** Dormand and Prince's (1980) pair of orders 5 and 4. The last row is also the solution of order 5. */
const STAGES = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

/** A step this small beside the time elapsed means that the solution is leaving for infinity. */
const SMALLEST_STEP = 1e-11;

/** The steps allowed, times the cost of one. An explicit method needs a step for each mean life of the fastest part. */
const BUDGET = 1e6;

export interface OdePoint {
  readonly time: number;
  readonly y: Float64Array;
  /** The length of step to try next. */
  readonly step?: number;
  /** How many steps have led here. */
  readonly count?: number;
}

/**
 * Follows y' = f(y) forward to the time `until`, keeping each step's error under tolerance × (1 + |y|).
 * If the solution explodes first, the point returned has the time at which it does.
 * Throws NoSolution for an equation too stiff to follow in about a second.
 */
export function integrate(field: Field, from: OdePoint, until: number, tolerance = 1e-12): OdePoint {
  const size = from.y.length;
  const slopes = ERROR.map(() => new Float64Array(size));
  const trial = new Float64Array(size);
  const y = from.y.slice();
  let { time, step = 1e-3, count = 0 } = from;
  field(y, slopes[0]);
  while (time < until && step > SMALLEST_STEP * (time + 1e-3)) {
    if (++count * (size + 12) > BUDGET) {
      throw new NoSolution('it cannot be computed, as the speeds at which the states move lie too far apart');
    }
    const last = step >= until - time;
    const length = last ? until - time : step;
    for (let stage = 0; stage < STAGES.length; stage++) {
      trial.set(y);
      for (let k = 0; k <= stage; k++) addScaled(trial, length * STAGES[stage][k], slopes[k]);
      field(trial, slopes[stage + 1]);
    }
    const error = (length * relativeError(slopes, y)) / tolerance;
    const accepted = error <= 1;
    if (accepted) {
      time = last ? until : time + length;
      y.set(trial);
      slopes[0].set(slopes[6]);
    }
    // A step cut short to land on `until` says little of the next. An error of NaN is an overflow.
    if (!(accepted && last))
      step = length * (Number.isNaN(error) ? 0.2 : Math.min(5, Math.max(0.2, 0.9 * error ** -0.2)));
  }
  return { time, y, step, count };
}

function relativeError(slopes: readonly Float64Array[], y: Float64Array): number {
  let worst = 0;
  for (let i = 0; i < y.length; i++) {
    let error = 0;
    for (let k = 0; k < ERROR.length; k++) error += ERROR[k] * slopes[k][i];
    worst = Math.max(worst, Math.abs(error) / (1 + Math.abs(y[i])));
  }
  return worst;
}
