import { price } from 'disaster-mc/simulate';
import { mean, rootMeanSquare } from 'simple-statistics';
import { expect, test } from 'vitest';

const strip = { claims: ['strips'], maturities: [10] };

test.each([
  ['wachter-2013', {}],
  ['meyerheim-2025', { 'assets.equity': { leverage: 3 } }],
])('variance reduction cuts the variance of the 10-year strip of %s over 30 times', async (scenario, set) => {
  const se = async (varianceReduction) =>
    (await price(scenario, { ...strip, set, paths: 20_000, varianceReduction })).results['stripPrice(10)'].se;
  expect(((await se('none')) / (await se('auto'))) ** 2).toBeGreaterThan(30);
});

test('with controls and a twist, errors over many seeds are unbiased and as large as stated', async () => {
  const scores = [];
  for (let seed = 0; seed < 300; seed++) {
    const options = { claims: ['strips'], maturities: [5], paths: 2048, seed, set: { 'simulation.stepsPerYear': 4 } };
    scores.push((await price('wachter-2013', options)).results['stripPrice(5)'].z);
  }
  expect(Math.abs(mean(scores))).toBeLessThan(4 / Math.sqrt(300));
  expect(Math.abs(rootMeanSquare(scores) - 1)).toBeLessThan(4 / Math.sqrt(600));
});

test('a bond whose estimator has no variance gets no standard error, until the measure is changed', async () => {
  const options = { claims: ['bonds'], maturities: [5, 15, 50], paths: 5000 };
  const plain = (await price('wachter-2013', { ...options, varianceReduction: 'none' })).results;
  expect(plain['bondPrice(5)'].se).toBeGreaterThan(0);
  expect(plain['bondPrice(15)']).toMatchObject({
    se: null,
    reason: expect.stringMatching(/infinite beyond 7\.\d years/),
  });
  expect(plain['bondPrice(50)']).toEqual({ value: null, reason: 'the price is infinite beyond 36.1 years' });
  const twisted = (await price('wachter-2013', options)).results['bondPrice(15)'];
  expect(Math.abs(twisted.z)).toBeLessThan(4);
  expect(twisted.effectiveSampleSize).toBeGreaterThan(2500);
});

test('prices are the same bytes on 1, 2 and 3 workers', async () => {
  const run = async (workers) =>
    JSON.stringify(
      await price('wachter-2013', { paths: 9001, maturities: [0.3, 2], horizon: 60, strikes: [1], workers }),
    );
  const one = await run(1);
  expect(await run(2)).toBe(one);
  expect(await run(3)).toBe(one);
});

test('prices ignore the sample, and say so', async () => {
  const [full, clean] = await Promise.all(
    ['population', 'no-disaster'].map((sample) => price('wachter-2013', { ...strip, paths: 512, sample })),
  );
  expect(clean.results).toEqual(full.results);
  expect(clean.warnings).toEqual([expect.stringContaining('full law')]);
});

test('a payoff is any function of the path’s columns', async () => {
  const payoffs = {
    dividend: { maturity: 2, pay: ({ dividend }) => dividend.at(-1) },
    clock: { maturity: 0.3, pay: ({ time }) => time.length * time.at(-1) },
    insurance: { maturity: 1, pay: ({ disasters }) => disasters.at(-1) },
  };
  const set = { 'simulation.stepsPerYear': 10 };
  const { results } = await price('wachter-2013', {
    set,
    paths: 20_000,
    maturities: [0.3, 2],
    payoffs,
    workers: 2,
    claims: ['bonds', 'strips'],
  });
  expect(Math.abs(results.dividend.value - results['stripPrice(2)'].closedForm)).toBeLessThan(4 * results.dividend.se);
  expect(results.dividend.se).toBeLessThan(0.002);
  expect(results.clock.value).toBeCloseTo(4 * 0.3 * results['bondPrice(0.3)'].value, 10);
  // Insurance costs far more than the 3.55% chance of a claim.
  expect(results.insurance.value).toBeGreaterThan(2 * 0.0355);
});

test('one path gives a value and no standard error, and what does not exist is null', async () => {
  const { results } = await price('meyerheim-2025', { paths: 1, maturities: [0.5, 1], varianceReduction: 'none' });
  expect(results['bondPrice(1)']).toMatchObject({ se: null, reason: expect.stringContaining('too few paths') });
  expect(results['bondPrice(0.5)']).toEqual({ value: null, reason: 'a yearly economy prices whole years only' });
  expect(results.priceDividend).toEqual({ value: null, reason: 'a reduced-form return has no dividends' });
});

test.each([
  [{ strikes: [90] }, 'For 90% write 0.9'],
  [{ claims: ['bond'] }, 'bonds'],
  [{ varianceReduction: 'off' }, '--variance-reduction'],
  [{ horizon: -1 }, '--horizon'],
  [{ paths: 4, claims: [], payoffs: { bad: { maturity: 1, pay: () => Number.NaN } } }, 'pays NaN on path 0'],
])('%j is refused with its cure', async (options, cure) => {
  await expect(price('wachter-2013', options)).rejects.toThrow(cure);
});

test('a bond with no variance still has a positive price', async () => {
  const { results } = await price('tsai-wachter-2017', { claims: ['bonds'] });
  expect(results['bondPrice(50)'].se).toBeNull();
  expect(results['bondPrice(50)'].value).toBeGreaterThan(0);
});
