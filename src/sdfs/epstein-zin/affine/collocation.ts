import { type SquareRootLaw, tailScale } from '../../../economies/jump-diffusion/square-root-law.js';
import { chebyshevGrid, type Grid, logStretch } from '../../../numerics/chebyshev.js';
import {
  addScaled,
  apply,
  dot,
  largestMagnitude,
  type Matrix,
  solveLinear,
  squareMatrix,
} from '../../../numerics/linear.js';
import { integrate, type OdePoint } from '../../../numerics/ode.js';
import { expm1Over } from '../../../numerics/stable.js';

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

function growthOf(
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

/**
 * What is added to the operator to make 0. `payout` adds rate × (exp(−share f) − 1)/share: with a share of 1 − 1/eis
 * that is the Hamilton-Jacobi-Bellman equation, and with 1 the pricing equation. Without it, f(0) is subtracted, and
 * so comes out as the long-run rate of growth.
 */
export interface Equation extends Operator {
  readonly payout?: { readonly rate: number; readonly share: number };
}

function residualOf(operator: Collocated, { payout }: Equation, f: Float64Array): Float64Array {
  const residual = new Float64Array(f.length);
  growthOf(operator, f, residual);
  return residual.map((growth, i) => growth + (payout ? payout.rate * expm1Over(payout.share, -f[i]) : -f[0]));
}

const NEWTON_PATIENCE = 1e-12;

/** Solves (patience − Jacobian) step = residual: an implicit step of 1/patience years towards the steady state. */
function implicitStep(
  operator: Collocated,
  { payout }: Equation,
  f: Float64Array,
  residual: Float64Array,
  patience: number,
): Float64Array {
  const { grid, ofSecond, ofSquare, drift } = operator;
  const slopes = apply(grid.first, f);
  const matrix = squareMatrix(f.length);
  matrix.forEach((row, i) => {
    const [first, second, ofFirst] = [grid.first[i], operator.second[i], drift[i] + 2 * ofSquare[i] * slopes[i]];
    for (let j = 0; j < row.length; j++) row[j] = -ofSecond[i] * second[j] - ofFirst * first[j];
    row[i] += patience;
    if (payout) row[i] += payout.rate * Math.exp(-payout.share * f[i]);
    else row[0] += 1;
  });
  return solveLinear(matrix, residual);
}

/**
 * Newton's method, which takes short steps in time instead wherever the equation is too far from linear.
 * Steps in time lead to the stable solution, which is the economic one.
 */
function steadyState(equation: Equation, grid: Grid, guess: Curve): Float64Array | undefined {
  const operator = collocate(equation, grid);
  const scale = equation.bend;
  const size = (residual: Float64Array): number =>
    largestMagnitude(residual.map((r, i) => r / (scale + grid.points[i])));
  let f: Float64Array = grid.points.map((x) => guess(x));
  let residual = residualOf(operator, equation, f);
  let [patience, lastGood] = [NEWTON_PATIENCE, 0.1];
  for (let iteration = 0; iteration < 8000 / f.length; iteration++) {
    const step = implicitStep(operator, equation, f, residual, patience);
    const next = f.map((value, i) => value + step[i]);
    if (patience === NEWTON_PATIENCE && step.every((change, i) => Math.abs(change) < 1e-7 * (1 + Math.abs(f[i]))))
      return next;
    const nextResidual = residualOf(operator, equation, next);
    const nonlinearity = size(nextResidual.map((r, i) => r - patience * step[i])) / size(residual);
    if (nonlinearity < 0.7) {
      [f, residual, lastGood] = [next, nextResidual, Math.max(patience, 1e-5)];
      patience = Math.max(
        NEWTON_PATIENCE,
        patience * (nonlinearity < 1e-4 ? 0 : Math.min(0.5, Math.sqrt(nonlinearity)) ** 1.5),
      );
    } else {
      patience = Math.max(4 * patience, lastGood / 4);
    }
  }
  return undefined;
}

/** A solution and its first derivative. */
export interface Solution {
  readonly value: Curve;
  readonly slope: Curve;
}

/** A solution, with the `bend` of the grid that resolved it. */
export interface Resolved extends Solution {
  readonly bend: number;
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

/** The equation's residual at a state between the points, over the size of its terms. */
function relativeResidual(equation: Equation, grid: Grid, f: Float64Array): Curve {
  const { law, curvature, drift, potential, payout } = equation;
  const { value, slope } = interpolant(grid, f);
  const seconds = apply(grid.second, f);
  return (x) => {
    const terms = [
      (law.variance * x * (grid.interpolate(seconds, x) + curvature * slope(x) ** 2)) / 2,
      drift(x) * slope(x),
      potential(x),
      payout ? payout.rate * expm1Over(payout.share, -value(x)) : -f[0],
    ];
    return Math.abs(terms.reduce((a, b) => a + b)) / (0.01 + largestMagnitude(terms));
  };
}

/** Each grid is both finer and wider than the last, so that agreement rules out both kinds of error. */
const LEVELS = [
  { size: 41, width: 1.5 },
  { size: 57, width: 2 },
  { size: 81, width: 2.5 },
  { size: 121, width: 3 },
  { size: 181, width: 3.5 },
  { size: 271, width: 4 },
];
/** No grid reaches further than this many times the range asked for. */
export const WIDEST = 4;
const TOLERANCE = 1e-7;
const PROBES = 24;

/**
 * Solves the equation for states up to `reach`, refining until two grids agree and the residual between the points
 * of the finer is small. Undefined if that never happens.
 */
export function solveEquation(equation: Equation, reach: number, guess: Curve): Resolved | undefined {
  let { bend } = equation;
  const stretch = logStretch(bend / 4, reach);
  const probes = Array.from({ length: PROBES + 1 }, (_, i) => stretch.at(i / PROBES)[0]);
  let coarse: Solution | undefined;
  let failures = 0;
  for (const { size, width } of LEVELS) {
    const grid = gridUpTo(bend, size, width * reach);
    const values = steadyState(equation, grid, coarse?.value ?? guess);
    if (!values && ++failures > 1) return undefined;
    const fine = values && interpolant(grid, values);
    if (values && fine && coarse) {
      const { value } = coarse;
      const residual = relativeResidual(equation, grid, values);
      const agrees = (x: number): boolean => Math.abs(fine.value(x) - value(x)) < TOLERANCE * (1 + Math.abs(value(x)));
      if (probes.every((x) => agrees(x) && residual(x) < TOLERANCE)) return { ...fine, bend };
    }
    // Where utility barely exists, the solution turns sharply just above 0, and the grids must crowd in there.
    if (fine && Math.abs(fine.slope(0) - fine.slope(bend / 4)) > Math.abs(fine.slope(0)) / 3) bend /= 4;
    coarse = fine;
  }
  return undefined;
}
