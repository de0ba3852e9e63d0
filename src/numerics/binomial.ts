/** n choose k. */
export function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n, k - 1) * (n - k + 1)) / k;
}

/** Σ over k from 0 to n of (n choose k) term(k). */
export function binomialSum(n: number, term: (k: number) => number): number {
  let total = 0;
  for (let k = 0; k <= n; k++) total += binomial(n, k) * term(k);
  return total;
}
