import { expect, test } from 'vitest';
import { sizeLaw } from '#dist/src/disasters/sizes.js';

const law = (given) => sizeLaw(given, 'sizes');
const meanSize = (given) => -Math.expm1(law(given).logMoment(1));

test('every form of sizes has the mean that it states', () => {
  expect(meanSize(0.29)).toBeCloseTo(0.29, 14);
  expect(meanSize([0.1, 0.3])).toBeCloseTo(0.2, 14);
  expect(meanSize({ values: [0.1, 0.3, 0.9], weights: [6, 2, 0] })).toBeCloseTo(0.15, 14);
  expect(meanSize('barro-2006')).toBeCloseTo(0.2875, 14);
  expect(meanSize({ name: 'barro-2006', scaleToMean: 0.29 })).toBeCloseTo(0.29, 14);
  expect(meanSize({ name: 'oecd-consumption', atLeast: 0.15 })).toBeCloseTo(0.268, 3);
  expect(meanSize({ powerLaw: { exponent: 6.27, minimum: 1 - 1 / 1.105 } })).toBeCloseTo(0.22, 2);
  expect(meanSize({ lognormal: { meanLog: -0.3, sdLog: 0.2 } })).toBeCloseTo(1 - Math.exp(-0.28), 14);
});

test.each([
  'oecd-consumption',
  { powerLaw: { exponent: 9, minimum: 0.1 } },
  { lognormal: { meanLog: -0.3, sdLog: 0.2 } },
])('the sampler, the outcomes and the moments of %j are one law, tilted or not', (given) => {
  const sizes = law(given);
  for (const tilt of [0, -3]) {
    const count = 200_000;
    const draw = sizes.sampler(tilt);
    const draws = Array.from({ length: count }, (_, i) => draw((i + 0.5) / count));
    const mean = (f) => draws.reduce((total, z) => total + f(z), 0) / count;
    const [centre, ...central] = sizes.centralMoments(tilt);
    expect(mean((z) => z)).toBeCloseTo(centre, 4);
    for (const [i, moment] of central.entries()) expect(mean((z) => (z - centre) ** (i + 2))).toBeCloseTo(moment, 4);
    expect(mean((z) => Number(z <= -0.25))).toBeCloseTo(sizes.cdf(-0.25, tilt), 4);
    expect(Math.log(mean(Math.exp))).toBeCloseTo(sizes.logMoment(tilt + 1) - sizes.logMoment(tilt), 4);
  }
  const byOutcomes = sizes.outcomes.reduce((total, o) => total + o.probability * Math.expm1(-2 * o.logJump), 0);
  expect(byOutcomes / -2).toBeCloseTo(sizes.growthMoment(-2), 11);
  expect(sizes.growthMoment(0)).toBeCloseTo(sizes.centralMoments()[0], 14);
});

test('a moment that diverges is infinite, and one that is merely huge is not', () => {
  expect(law({ powerLaw: { exponent: 3, minimum: 0.1 } }).logMoment(-3)).toBe(Infinity);
  expect(law(0.29).logMoment(-5000)).toBeCloseTo(-5000 * Math.log(0.71), 9);
});

test.each([
  [{ values: [0.1, 0.2], weights: [1] }, 'sizes.weights', '1 weights for 2 values'],
  [{ values: [0.1], weights: [0] }, 'sizes.weights', 'all zero'],
  [{ name: 'barro-2006', atLeast: 0.7 }, 'sizes.atLeast', 'the largest is 0.62'],
  [{ name: 'barro-2006', scaleToMean: 0.5 }, 'sizes.scaleToMean', 'Keep it below 0.4637'],
])('%j is refused with its cure', (given, field, cure) => {
  expect(() => law(given)).toThrow(expect.objectContaining({ field, message: expect.stringContaining(cure) }));
});
