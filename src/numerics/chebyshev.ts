import { type Matrix, squareMatrix } from './linear.js';

/** A smooth increasing change of variable, which puts a grid's points where they are needed. */
export interface Stretch {
  /** The state at u in [0, 1], and its first two derivatives in u. */
  at(u: number): readonly [value: number, first: number, second: number];
  inverse(state: number): number;
}

/** Functions of one state, held as their values at Chebyshev-Lobatto points (Trefethen 2000). */
export interface Grid {
  /** In increasing order, both ends included. */
  readonly points: Float64Array;
  /** Turn values into the first and second derivatives at the points. */
  readonly first: Matrix;
  readonly second: Matrix;
  /** The interpolant at a state within the grid. */
  interpolate(values: Float64Array, state: number): number;
  /** The weights that `interpolate` gives the values. */
  weightsAt(state: number): Float64Array;
}

export function evenStretch(low: number, high: number): Stretch {
  return { at: (u) => [low + (high - low) * u, high - low, 0], inverse: (state) => (state - low) / (high - low) };
}

/** Covers [0, top] evenly in log(1 + state/scale). */
export function logStretch(scale: number, top: number): Stretch {
  const span = Math.log1p(top / scale);
  return {
    at(u) {
      const value = scale * Math.expm1(span * u);
      return [value, span * (scale + value), span * span * (scale + value)];
    },
    inverse: (state) => Math.log1p(state / scale) / span,
  };
}

/** Closer to a point than this, the barycentric formula could overflow. */
const COINCIDENT = 1e-100;

function barycentric(nodes: Float64Array, weights: Float64Array, values: Float64Array, u: number): number {
  let above = 0;
  let below = 0;
  for (let j = 0; j < nodes.length; j++) {
    if (Math.abs(u - nodes[j]) < COINCIDENT) return values[j];
    const weight = weights[j] / (u - nodes[j]);
    above += weight * values[j];
    below += weight;
  }
  return above / below;
}

/** A grid of `size` points. Each diagonal entry is minus the rest of its row, so that constants have no derivative. */
export function chebyshevGrid(size: number, stretch: Stretch): Grid {
  const angle = Math.PI / (2 * (size - 1));
  const nodes = Float64Array.from({ length: size }, (_, j) => Math.sin(j * angle) ** 2);
  const weights = nodes.map((_, j) => (j % 2 ? -1 : 1) * (j === 0 || j === size - 1 ? 0.5 : 1));
  const first = squareMatrix(size);
  const second = squareMatrix(size);
  for (let i = 0; i < size; i++) {
    const [, speed, bend] = stretch.at(nodes[i]);
    let diagonal = 0;
    for (let j = 0; j < size; j++) if (j !== i) diagonal -= weights[j] / weights[i] / (nodes[i] - nodes[j]);
    for (let j = 0; j < size; j++) {
      if (j === i) continue;
      const gap = nodes[i] - nodes[j];
      const inU = weights[j] / weights[i] / gap;
      first[i][j] = inU / speed;
      second[i][j] = (2 * inU * (diagonal - 1 / gap) - bend * first[i][j]) / (speed * speed);
      first[i][i] -= first[i][j];
      second[i][i] -= second[i][j];
    }
  }
  return {
    points: nodes.map((u) => stretch.at(u)[0]),
    first,
    second,
    interpolate: (values, state) => barycentric(nodes, weights, values, stretch.inverse(state)),
    weightsAt(state) {
      const u = stretch.inverse(state);
      const isAt = (node: number): boolean => Math.abs(u - node) < COINCIDENT;
      if (nodes.some(isAt)) return nodes.map((node) => (isAt(node) ? 1 : 0));
      const row = weights.map((weight, j) => weight / (u - nodes[j]));
      const total = row.reduce((sum, weight) => sum + weight, 0);
      return row.map((weight) => weight / total);
    },
  };
}
