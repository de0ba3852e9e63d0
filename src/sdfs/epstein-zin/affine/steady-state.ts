import { type Grid, logStretch } from '../../../numerics/chebyshev.js';
import { apply, largestMagnitude, solveLinear, squareMatrix } from '../../../numerics/linear.js';
import { expm1Over } from '../../../numerics/stable.js';
import {
  type Collocated,
  type Curve,
  collocate,
  gridUpTo,
  growthOf,
  interpolant,
  type Operator,
  type Solution,
} from './collocation.js';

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

/** A solution, with the `bend` of the grid that resolved it. */
export interface Resolved extends Solution {
  readonly bend: number;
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
