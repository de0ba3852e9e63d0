import { stateClasses } from '../../../economies/chain/stationary.js';
import type { Matrix } from '../../../numerics/linear.js';
import { growthRate, type Linearised } from './growth-rate.js';

/** log Σ A_ij exp(h_j), whose growth rate is the log of A's spectral radius. */
function logProduct(matrix: Matrix, h: Float64Array): Linearised {
  const value = new Float64Array(h.length);
  const slopes = matrix.map((row, i) => {
    const top = row.reduce((highest, entry, j) => (entry > 0 ? Math.max(highest, h[j]) : highest), -Infinity);
    const terms = row.map((entry, j) => entry && entry * Math.exp(h[j] - top));
    const total = terms.reduce((sum, term) => sum + term, 0);
    value[i] = top + Math.log(total);
    return terms.map((term) => term / total);
  });
  return { value, slopes };
}

function logRadius(block: Matrix): number {
  if (block.length === 1) return Math.log(block[0][0]);
  const [low, high] = growthRate(
    block.length,
    (h) => logProduct(block, h),
    () => false,
  );
  return (low + high) / 2;
}

/** The limit of the yield curve in each state: the lowest of any class of states that can be reached from it. */
export function longYields(statePrices: Matrix): Float64Array {
  const yields = new Float64Array(statePrices.length).fill(Number.POSITIVE_INFINITY);
  for (const { states } of stateClasses(statePrices)) {
    let lowest = -logRadius(states.map((i) => Float64Array.from(states, (j) => statePrices[i][j])));
    for (const i of states) {
      lowest = statePrices[i].reduce((least, price, j) => (price > 0 ? Math.min(least, yields[j]) : least), lowest);
    }
    for (const i of states) yields[i] = lowest;
  }
  return yields;
}
