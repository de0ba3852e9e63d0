/**
 * Lagrange's cubic on `count` evenly spaced nodes, numbered from 0. Writes the weights of the four nodes nearest to
 * `position`, and returns the number of the first.
 */
export function cubicWeights(weights: Float64Array, position: number, count: number): number {
  const first = Math.min(Math.max(Math.floor(position) - 1, 0), count - 4);
  const t = position - first;
  weights[0] = ((1 - t) * (t - 2) * (t - 3)) / 6;
  weights[1] = (t * (t - 2) * (t - 3)) / 2;
  weights[2] = (t * (1 - t) * (t - 3)) / 2;
  weights[3] = (t * (t - 1) * (t - 2)) / 6;
  return first;
}
