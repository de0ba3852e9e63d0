import { addScaled, apply, type Matrix } from '../../../numerics/linear.js';

/**
 * x + A x + A² x + … for a matrix with no negative entry, or undefined if its spectral radius is 1 or more.
 * Elimination on I − A needs no pivoting, and meets only positive pivots exactly when the series converges.
 */
export function geometricSum(matrix: Matrix, x: Float64Array): Float64Array | undefined {
  const size = matrix.length;
  const rows = matrix.map((row) => row.slice());
  const sum = x.slice();
  for (let k = 0; k < size; k++) {
    const pivot = 1 - rows[k][k];
    if (!(pivot > 0)) return undefined;
    for (let i = k + 1; i < size; i++) {
      const factor = rows[i][k] / pivot;
      if (factor === 0) continue;
      addScaled(rows[i], factor, rows[k], k + 1);
      sum[i] += factor * sum[k];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let j = k + 1; j < size; j++) sum[k] += rows[k][j] * sum[j];
    sum[k] /= 1 - rows[k][k];
  }
  return sum;
}

/** A^years × 1. It goes on from the last maturity asked for, so a rising list of them costs no more than its end. */
export function matrixPowers(matrix: Matrix): (years: number) => Float64Array {
  const ones: Float64Array = new Float64Array(matrix.length).fill(1);
  let reached = 0;
  let prices = ones;
  return (years) => {
    if (years < reached) [reached, prices] = [0, ones];
    for (; reached < years; reached++) prices = apply(matrix, prices);
    return prices;
  };
}
