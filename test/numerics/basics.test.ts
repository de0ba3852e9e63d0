import erfcinv from '@stdlib/math-base-special-erfcinv';
import erfcx from '@stdlib/math-base-special-erfcx';
import gammaln from '@stdlib/math-base-special-gammaln';
import { expect, test } from 'vitest';
import { discreteSampler } from '#dist/src/numerics/discrete.js';
import { gammaCdf, logGamma } from '#dist/src/numerics/gamma.js';
import { logNormalCdf, normalCdf, normalQuantile } from '#dist/src/numerics/normal.js';
import { gammaRule, integrate, normalRule, panels } from '#dist/src/numerics/quadrature.js';
import { brent } from '#dist/src/numerics/roots.js';
import { stepCount } from '#dist/src/numerics/stable.js';

test('the normal distribution function is right far into its tail', () => {
  expect(normalCdf(-6) / 9.86587645038e-10).toBeCloseTo(1, 11);
  expect(logNormalCdf(-40)).toBeCloseTo(-804.608442014, 8);
  for (let x = -30; x <= 5; x += 0.037) {
    const reference = (erfcx(-x / Math.SQRT2) * Math.exp((-x * x) / 2)) / 2;
    expect(Math.abs(normalCdf(x) / reference - 1)).toBeLessThan(3e-13);
  }
  // R's qnorm. Here stdlib's erfcinv is itself 3e-12 off.
  expect(normalQuantile(1e-300)).toBeCloseTo(-37.0470962993612, 12);
  expect([normalCdf(-Infinity), normalCdf(Infinity)]).toEqual([0, 1]);
});

test.each([1e-12, 0.001, 0.3, 0.4999999, 0.975])('the normal quantile at %d agrees with stdlib', (share) => {
  expect(normalQuantile(share)).toBeCloseTo(-Math.SQRT2 * erfcinv(2 * share), 12);
});

test.each([1e-5, 0.5, 1.27, 14.9, 15, 1000])('log Γ(%d) agrees with stdlib', (x) => {
  expect(Math.abs(logGamma(x) - gammaln(x))).toBeLessThan(3e-14 * Math.max(1, gammaln(x)));
});

test('the Gamma distribution function agrees with its special cases', () => {
  for (const x of [0.01, 1, 5, 30]) {
    expect(gammaCdf(2, x)).toBeCloseTo(1 - (1 + x) * Math.exp(-x), 12);
    expect(gammaCdf(0.5, x)).toBeCloseTo(2 * normalCdf(Math.sqrt(2 * x)) - 1, 12);
  }
  expect(gammaCdf(1e6, 1.001e6)).toBeCloseTo(gammaCdf(1e6 + 1e-6, 1.001e6), 7);
});

test.each([0.001, 0.08, 1.27, 29, 30, 5000])('the Gamma rule of shape %d gives the law’s transform', (shape) => {
  for (const slope of [-2, 0.3].map((k) => k / Math.sqrt(1 + shape))) {
    expect(integrate(gammaRule(shape), (x) => Math.exp(slope * x)) * (1 - slope) ** shape).toBeCloseTo(1, 11);
  }
});

test('Gauss-Legendre panels and the normal rule integrate exponentials', () => {
  expect(integrate(panels([0, 1, 4], 24), Math.exp)).toBeCloseTo(Math.expm1(4), 11);
  expect(integrate(normalRule(), (x) => Math.exp(2 * x))).toBeCloseTo(Math.exp(2), 12);
});

test('Brent’s method finds smooth roots quickly, and jumps at all', () => {
  let calls = 0;
  const cubic = (x) => {
    calls++;
    return x ** 3 - 2;
  };
  expect(brent(cubic, 0, 5)).toBeCloseTo(Math.cbrt(2), 14);
  expect(calls).toBeLessThan(18);
  expect(brent((x) => (x < 0.3 ? -1 : Infinity), 0, 1)).toBeCloseTo(0.3, 14);
  expect(() => brent(Math.exp, 0, 1)).toThrow('no change of sign');
});

test('a draw never falls beyond the last outcome, or on a weight of zero', () => {
  const pick = discreteSampler([...new Array(10).fill(0.1), 0]);
  expect(pick(1 - 2 ** -53)).toBe(9);
  const gaps = discreteSampler([0, 1, 0, 3, 0]);
  expect([0, 0.2499, 0.25, 0.999].map(gaps)).toEqual([1, 1, 3, 3]);
});

test('rounding adds no step', () => {
  expect([stepCount(0.3, 10), stepCount(2.1, 1 / 0.3), stepCount(0.1 + 0.2, 10), stepCount(0.31, 10)]).toEqual([
    3, 7, 3, 4,
  ]);
});
