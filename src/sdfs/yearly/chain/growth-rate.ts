import { NoSolution } from '../../../errors.js';
import { largestMagnitude, type Matrix } from '../../../numerics/linear.js';
import { geometricSum } from './series.js';

/** A map's value at a point, and its Jacobian, which has no negative entry. */
export interface Linearised {
  readonly value: Float64Array;
  readonly slopes: Matrix;
}

export type Bounds = readonly [low: number, high: number];

const MOST_STEPS = 300;
/** The rows of the Jacobian sum to 1, so it must shrink a little before I − J has an inverse. */
const SHRINK = 1 - 1e-10;

function boundsOf(values: Float64Array): Bounds {
  return [Math.min(...values), Math.max(...values)];
}

/**
 * Bounds on the rate r in F(h) = h + r, for an increasing F with F(h + c) = F(h) + c on states that all reach each
 * other. At any h, r lies between the least and the greatest entry of F(h) − h (Collatz and Wielandt), so the bounds
 * are proofs. Newton's method narrows them until `enough` holds, or until only rounding is left.
 */
export function growthRate(size: number, map: (h: Float64Array) => Linearised, enough: (b: Bounds) => boolean): Bounds {
  const at = (h: Float64Array) => {
    const { value, slopes } = map(h);
    const gaps = value.map((entry, i) => entry - h[i]);
    const bounds = boundsOf(gaps);
    return { h, slopes, gaps, bounds, width: bounds[1] - bounds[0] };
  };
  let point = at(new Float64Array(size));
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { h, slopes, gaps, bounds, width } = point;
    if (enough(bounds) || width <= 1e-14 * (1 + largestMagnitude(h) + Math.abs(bounds[0]))) return bounds;
    const centred = gaps.map((gap) => gap - (bounds[0] + bounds[1]) / 2);
    const shrunk = slopes.map((row) => row.map((slope) => SHRINK * slope));
    const direction = geometricSum(shrunk, centred) ?? centred;
    const move = (along: Float64Array, length: number) => at(h.map((x, i) => x + length * (along[i] - along[0])));
    let length = 1;
    do {
      point = move(direction, length);
      length /= 4;
    } while (!(point.width < width * (1 - length)) && length > 1e-11);
    // Half a step of plain iteration never widens the bounds.
    if (!(point.width < width * (1 - 1e-3))) {
      const from = point.width < width ? point : { h, gaps };
      point = at(from.h.map((x, i) => x + (from.gaps[i] - from.gaps[0]) / 2));
    }
  }
  if (point.width < 1e-9) return point.bounds;
  throw new NoSolution('long-run growth on this chain could not be found to enough digits');
}
