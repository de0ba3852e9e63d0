import { dot, type Matrix, squareMatrix } from './linear.js';

/** The rounding of a correlation of 1 that is typed to nine digits. */
const SLACK = 1e-8;

/** A lower triangular L with L L' = a, with zero columns where `a` is singular. Undefined if `a` is indefinite. */
export function cholesky(a: Matrix): Matrix | undefined {
  const factor = squareMatrix(a.length);
  for (let j = 0; j < a.length; j++) {
    const pivot = a[j][j] - dot(factor[j], factor[j]);
    if (pivot < -SLACK * Math.abs(a[j][j])) return undefined;
    const root = pivot > SLACK * a[j][j] ? Math.sqrt(pivot) : 0;
    for (let i = j + 1; i < a.length; i++) {
      const rest = a[i][j] - dot(factor[i], factor[j]);
      if (root > 0) factor[i][j] = rest / root;
      else if (rest * rest > SLACK * Math.abs(a[i][i] * a[j][j])) return undefined;
    }
    factor[j][j] = root;
  }
  return factor;
}
