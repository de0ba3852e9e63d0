import type { Rule } from './quadrature.js';

/** Averages over the standard normal. */
export function gaussHermite(n: number): Rule {
  return gaussRule(
    n,
    () => 0,
    (k) => k,
  );
}

/** Averages over the Gamma law of unit scale. */
export function gaussLaguerre(n: number, shape: number): Rule {
  return gaussRule(
    n,
    (k) => 2 * k + shape,
    (k) => k * (k - 1 + shape),
  );
}

/**
 * The rule of a law whose monic orthogonal polynomials obey pₖ₊₁ = (x − a(k)) pₖ − b(k) pₖ₋₁. Its nodes are the zeros
 * of pₙ, found by bisection on Sturm's count, and each weight is 1/Σ pₖ²/‖pₖ‖² there.
 */
function gaussRule(n: number, a: (k: number) => number, b: (k: number) => number): Rule {
  const zerosAbove = (x: number): number => {
    let count = 0;
    for (let k = 0, ratio = 1; k < n; k++) {
      ratio = x - a(k) - b(k) / ratio;
      if (ratio < 0) count++;
    }
    return count;
  };
  const reach = 2 * Math.sqrt(b(n));
  const nodes = Array.from({ length: n }, (_, index) => {
    let [low, high] = [a(0) - reach, a(n) + reach];
    for (let halving = 0; halving < 80; halving++) {
      const middle = (low + high) / 2;
      if (zerosAbove(middle) >= n - index) low = middle;
      else high = middle;
    }
    return high;
  });
  const weights = nodes.map((x) => {
    let total = 0;
    for (let k = 0, lower = 0, value = 1; k < n; k++) {
      total += value * value;
      [lower, value] = [value, ((x - a(k)) * value - Math.sqrt(b(k)) * lower) / Math.sqrt(b(k + 1))];
    }
    return 1 / total;
  });
  return { nodes, weights };
}
