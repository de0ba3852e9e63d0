import { normalCdf } from './normal.js';
import { brent } from './roots.js';

/** B₂ₖ/(2k(2k − 1)), the coefficients of Stirling's series. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];

/** log Γ(x) for x > 0: Stirling's series, after Γ(x + 1) = xΓ(x) has raised x to where six terms suffice. */
export function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const correction = STIRLING.reduceRight((rest, coefficient) => coefficient + rest / (x * x), 0) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + correction;
}

/** P(X ≤ x) for a Gamma law of unit scale, to an absolute error under 1e-8. */
export function gammaCdf(shape: number, x: number): number {
  if (x <= 0) return 0;
  if (x > shape + 40 + 10 * Math.sqrt(shape)) return 1;
  // The cube root is all but normal at a large shape (Wilson and Hilferty 1931), where the series is slow.
  if (shape > 1e6) return normalCdf((Math.cbrt(x / shape) - 1 + 1 / (9 * shape)) * Math.sqrt(9 * shape));
  let total = 1;
  for (let k = 1, term = 1; term > 1e-17 * total; k++) {
    term *= x / (shape + k);
    total += term;
  }
  return Math.min(1, total * Math.exp(shape * Math.log(x) - x - logGamma(shape + 1)));
}

/** The inverse of `gammaCdf`. */
export function gammaQuantile(shape: number, probability: number): number {
  return brent((x) => gammaCdf(shape, x) - probability, 0, shape + 41 + 10 * Math.sqrt(shape), 1e-9);
}
