import { NoSolution } from '../../errors.js';
import { logStretch } from '../../numerics/chebyshev.js';
import { addScaled, exponential, type Matrix, multiply, norm, squareMatrix } from '../../numerics/linear.js';
import { legendre } from '../../numerics/quadrature.js';
import { fallMoment, type Motion, tailExponent } from './motion.js';

/**
 * Functions of the depth, as their values at Legendre-Lobatto points. On these, unlike Chebyshev's, the boundary
 * condition can be imposed weakly, which keeps spectral accuracy for a payoff that does not meet it.
 */
export interface DepthGrid {
  readonly depths: Float64Array;
  readonly first: Matrix;
  readonly second: Matrix;
  /** The quadrature weights of the two ends. */
  readonly ends: readonly [atPeak: number, deepest: number];
  /** Turns values into the interpolant at a depth. Functions are flat beyond the grid. */
  weightsAt(depth: number): Float64Array;
  /** The depth after a fall. Near the grid's end, where paths hardly go, falls fade out smoothly so as to stay inside. */
  afterFall(depth: number, logJump: number): number;
}

/** A weight on paths: exp(peakWeight L) × a martingale of this covariance with X × a factor for each fall. */
export interface Weighting {
  readonly covariance: number;
  readonly peakWeight: number;
  fallFactor(logJump: number): number;
  /** Σ rate × fallFactor, exactly. A rule for a law with a heavy tail misses some of it. */
  readonly fallRate: number;
}

/** The roots of (1 − x²) P′(x), by Newton's method from Chebyshev's points. */
function lobattoPoints(size: number): Float64Array {
  return Float64Array.from({ length: size }, (_, j) => {
    let x = -Math.cos((Math.PI * j) / (size - 1));
    for (let iteration = 0; iteration < 6; iteration++) {
      const [value, lower] = legendre(size - 1, x);
      x -= (x * value - lower) / (size * value);
    }
    return x;
  });
}

/** A grid for a motion with a stationary law, which puts less than exp(−30) beyond it. */
export function depthGrid(motion: Motion, size: number): DepthGrid {
  const { drift, variance } = motion;
  const tail = tailExponent(motion);
  const deepest = 30 / tail + 8 * Math.sqrt(variance);
  if (deepest === 0) {
    const [first, second] = [squareMatrix(1), squareMatrix(1)];
    return {
      depths: Float64Array.of(0),
      first,
      second,
      ends: [1, 1],
      weightsAt: () => Float64Array.of(1),
      afterFall: () => 0,
    };
  }
  const stretch = logStretch(variance > 0 ? 2 * Math.min(variance / drift, Math.sqrt(variance)) : drift, deepest);
  const points = lobattoPoints(size);
  const heights = points.map((x) => legendre(size - 1, x)[0]);
  const speeds = points.map((x) => stretch.at((x + 1) / 2)[1] / 2);
  const first = squareMatrix(size, (i, j) =>
    i === j ? 0 : heights[i] / (heights[j] * (points[i] - points[j]) * speeds[i]),
  );
  for (let i = 0; i < size; i++) first[i][i] = -first[i].reduce((total, entry) => total + entry);
  const endWeight = 2 / (size * (size - 1));
  return {
    depths: points.map((x) => stretch.at((x + 1) / 2)[0]),
    first,
    second: multiply(first, first),
    ends: [endWeight * speeds[0], endWeight * speeds[size - 1]],
    afterFall: (depth, logJump) =>
      depth -
      Math.log(Math.exp(tail * logJump) - Math.exp(tail * (depth - deepest)) * Math.expm1(tail * logJump)) / tail,
    weightsAt(depth) {
      const x = Math.min(1, 2 * stretch.inverse(depth) - 1);
      if (points.includes(x)) return points.map((point) => Number(point === x));
      const row = new Float64Array(size);
      let total = 0;
      for (let j = 0; j < size; j++) {
        row[j] = 1 / (heights[j] * (x - points[j]));
        total += row[j];
      }
      for (let j = 0; j < size; j++) row[j] /= total;
      return row;
    },
  };
}

export function unweighted(motion: Motion): Weighting {
  return { covariance: 0, peakWeight: 0, fallFactor: () => 1, fallRate: fallMoment(motion, 0) };
}

/**
 * The generator of the depth under a weighting: σ²u″/2 − bu′ + Σ rate × factor × (u(z − Z) − u), with
 * u′ + peakWeight u = 0 at the peak. With no volatility the depth rests at the peak, and local time runs at b.
 */
export function generator(grid: DepthGrid, motion: Motion, weighting: Weighting): Matrix {
  const { depths, first, second, ends } = grid;
  const { variance, falls } = motion;
  const drift = motion.drift + weighting.covariance;
  const last = depths.length - 1;
  const matrix = squareMatrix(last + 1, (i, j) => (variance * second[i][j]) / 2 - drift * first[i][j]);
  const push = variance > 0 ? variance / (2 * ends[0]) : drift;
  addScaled(matrix[0], push, first[0]);
  matrix[0][0] += push * weighting.peakWeight;
  addScaled(matrix[last], -variance / (2 * ends[1]), first[last]);
  if (!falls) return matrix;

  let missed = weighting.fallRate;
  for (const { logJump, probability } of falls.sizes.outcomes) {
    const rate = falls.intensity * probability * weighting.fallFactor(logJump);
    for (let i = 0; i <= last; i++) addScaled(matrix[i], rate, grid.weightsAt(grid.afterFall(depths[i], logJump)));
    missed -= rate;
  }
  for (let i = 0; i <= last; i++) {
    matrix[i][last] += missed;
    matrix[i][i] -= weighting.fallRate;
  }
  return matrix;
}

/** Beyond this norm, rounding swamps the exponential, and does so alike on every grid. */
const STIFFEST = 1e11;

/** Turns a function of the depth at a year's end into its weighted mean, given the depth at the start. */
export function overYear(matrix: Matrix): Matrix {
  if (norm(matrix) <= STIFFEST) return exponential(matrix);
  throw new NoSolution('its Feynman-Kac equation is too stiff to solve at these parameters');
}
