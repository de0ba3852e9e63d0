import { type SquareRootLaw, tailScale } from '../../../economies/jump-diffusion/square-root-law.js';
import { chebyshevGrid, type Grid, logStretch } from '../../../numerics/chebyshev.js';
import { addScaled, apply, dot, type Matrix } from '../../../numerics/linear.js';
import { integrate, type OdePoint } from '../../../numerics/ode.js';

export type Curve = (state: number) => number;

/**
 * The growth rate of X exp(f(x)) in one square-root state, for a function f that need not be affine:
 *
 *     variance x (f'' + curvature f'²)/2 + drift(x) f' + potential(x).
 *
 * At x = 0 it degenerates and needs no boundary value. Working with the log keeps a price that is exponential in the
 * state as easy to resolve as one that is flat.
 */
export interface Operator {
  readonly law: SquareRootLaw;
  /** The distance over which solutions bend near a state of 0. A grid's points thin out beyond it. */
  readonly bend: number;
  readonly curvature: number;
  readonly drift: Curve;
  readonly potential: Curve;
}

/** The `bend` that the state's own law suggests. */
export function bendScale(law: SquareRootLaw): number {
  return law.mean + Math.min(tailScale(law), Math.sqrt(law.variance)) || 0.01;
}

export function gridUpTo(bend: number, size: number, top: number): Grid {
  return chebyshevGrid(size, logStretch(bend, top));
}

/** An operator at the points of a grid. */
export interface Collocated {
  readonly grid: Grid;
  /** The grid's second derivative, with the boundary condition in its last row. */
  readonly second: Matrix;
  /** The coefficients of f'', of f'², of f' and of 1. */
  readonly ofSecond: Float64Array;
  readonly ofSquare: Float64Array;
  readonly drift: Float64Array;
  readonly potential: Float64Array;
}

const EXTRAPOLATED_FROM = 3;

/**
 * The boundary condition. Far out f is a line plus a logarithm, so x²f'' is nearly level, and its value at the top is
 * extrapolated from the points below. Setting f'' to 0 there leaves a thin boundary layer, which spoils the whole grid
 * unless it is resolved; and with no condition at all, a grid that does resolve one is singular.
 */
function secondAtTop({ points, second }: Grid): Float64Array {
  const last = points.length - 1;
  const below = Array.from({ length: EXTRAPOLATED_FROM }, (_, k) => last - 1 - k);
  const row = new Float64Array(points.length);
  for (const i of below) {
    const lagrange = below.reduce(
      (w, j) => (j === i ? w : (w * (points[last] - points[j])) / (points[i] - points[j])),
      1,
    );
    addScaled(row, lagrange * (points[i] / points[last]) ** 2, second[i]);
  }
  return row;
}

export function collocate({ law, curvature, drift, potential }: Omit<Operator, 'bend'>, grid: Grid): Collocated {
  const { points } = grid;
  return {
    grid,
    second: grid.second.with(-1, secondAtTop(grid)),
    ofSecond: points.map((x) => (law.variance * x) / 2),
    ofSquare: points.map((x) => (curvature * law.variance * x) / 2),
    drift: points.map((x) => drift(x)),
    potential: points.map((x) => potential(x)),
  };
}

/** Applies the operator to f. */
export function growthOf(
  { grid, second, ofSecond, ofSquare, drift, potential }: Collocated,
  f: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < f.length; i++) {
    const slope = dot(grid.first[i], f);
    out[i] = ofSecond[i] * dot(second[i], f) + (ofSquare[i] * slope + drift[i]) * slope + potential[i];
  }
}

/**
 * Follows ∂f/∂t = the operator, so that f becomes log E X(time) exp(start(x(time)))/X(0), by Feynman and Kac's formula.
 * Undefined if it explodes. Once f rises at one rate everywhere, the rest is a straight line.
 */
export function march(
  operator: Collocated,
  law: SquareRootLaw,
  start: Float64Array,
  time: number,
  tolerance: number,
): Float64Array | undefined {
  let point: OdePoint = { time: 0, y: start };
  for (let until = 4 / law.reversion; point.time < time; until *= 2) {
    const last = point;
    point = integrate((f, out) => growthOf(operator, f, out), last, Math.min(until, time), tolerance);
    if (point.time < Math.min(until, time)) return undefined;
    const rise = point.y[0] - last.y[0];
    if (point.y.every((f, i) => Math.abs(f - last.y[i] - rise) < 100 * tolerance * (1 + Math.abs(f)))) {
      return point.y.map((f) => f + (rise * (time - point.time)) / (point.time - last.time));
    }
  }
  return point.y;
}

/** A solution and its first derivative. */
export interface Solution {
  readonly value: Curve;
  readonly slope: Curve;
}

/** Goes on as a straight line beyond the grid. */
export function interpolant(grid: Grid, values: Float64Array): Solution {
  const slopes = apply(grid.first, values);
  const last = values.length - 1;
  const top = grid.points[last];
  return {
    value: (x) => (x < top ? grid.interpolate(values, x) : values[last] + slopes[last] * (x - top)),
    slope: (x) => (x < top ? grid.interpolate(slopes, x) : slopes[last]),
  };
}
