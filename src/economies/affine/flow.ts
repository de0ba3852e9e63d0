import { exponential, squareMatrix } from '../../numerics/linear.js';
import type { Affine, State } from '../../state.js';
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

/** Enough terms for rounding error where `fastestRate` × time is at most 1/2, even along a chain of eight states. */
const TAYLOR_TERMS = 14;

/**
 * Moves a gap between two paths along the drift, in place, and adds its integral to `area`. A Taylor series serves
 * here, since each jump needs a time of its own.
 */
export function flowGap(drift: readonly Affine[], fastest: number, time: number, gap: number[], area: number[]): void {
  const pieces = Math.max(1, Math.ceil(2 * fastest * time));
  const h = time / pieces;
  for (let piece = 0; piece < pieces; piece++) {
    let term = gap.slice();
    let next = gap.slice();
    for (let order = 1; order <= TAYLOR_TERMS; order++) {
      for (let i = 0; i < gap.length; i++) {
        next[i] = (slopeTimes(drift[i], term) * h) / order;
        area[i] += (term[i] * h) / order;
        gap[i] += next[i];
      }
      const last = term;
      term = next;
      next = last;
    }
  }
}

/** How much an affine function changes when the states change by `gap`. */
export function slopeTimes(f: Affine, gap: State): number {
  let total = 0;
  for (let i = 0; i < gap.length; i++) total += f[i + 1] * gap[i];
  return total;
}
