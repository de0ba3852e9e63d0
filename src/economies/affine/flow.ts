import { exponential, squareMatrix } from '../../numerics/linear.js';
import type { Affine } from '../../state.js';
import { influences } from './reversion.js';

/** Where the drift alone carries the states in a given time, and their integrals on the way. Affine in the start. */
export interface Flow {
  readonly end: readonly Affine[];
  readonly area: readonly Affine[];
}

/** Exact, as the exponential of the linear system in (1, x, ∫x). */
export function flowOver(drift: readonly Affine[], time: number): Flow {
  const n = drift.length;
  const system = squareMatrix(2 * n + 1, (i, j) => {
    if (i === 0 || j > n) return 0;
    return i <= n ? drift[i - 1][j] : Number(j === i - n);
  });
  const solution = exponential(system, time);
  const reads = influences(drift);
  // Rounding must not let a Gaussian state into a square-root one, which it could make negative.
  const rowsFrom = (first: number): Affine[] =>
    reads.map((read, i) => {
      const row = solution[first + i];
      const fed = drift.some(([constant], j) => read[j] && constant !== 0);
      return [fed, ...read].map((present, k) => (present ? row[k] : 0));
    });
  return { end: rowsFrom(1), area: rowsFrom(n + 1) };
}
