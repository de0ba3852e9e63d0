import { simulate } from 'disaster-mc/simulate';
import { describe, expect, test } from 'vitest';
import { divide } from '#dist/simulate/ensemble/division.js';
import { fanCharts } from '#dist/simulate/ensemble/figures.js';
import { simulateModel } from '#dist/simulate/simulate.js';
import { resolveModel } from '#dist/src/scenario/model.js';

const BUNDLED = ['meyerheim-2025', 'dolmas-2015', 'wachter-2013', 'guasoni-huberman-2015'];

describe.each(BUNDLED)('%s', (name) => {
  test.each([
    { paths: 2000, years: 50 },
    { paths: 1, years: 50_000 },
  ])('$paths paths of $years years lie within 4 small standard errors of the closed forms', async (size) => {
    const { output, doubts } = await simulateModel(resolveModel(name, { ...size, sample: 'population' }));
    const doubted = doubts.flatMap(({ names }) => names);
    const checked = Object.entries(output.results).filter(([key, { z }]) => z !== undefined && !doubted.includes(key));
    expect(checked.length).toBeGreaterThanOrEqual(2);
    for (const [key, { z }] of checked) expect(Math.abs(z), key).toBeLessThan(4);
    expect(output.results['excessReturn.mean'].se).toBeLessThan(0.0015);
  });

  test.each([1, 2])('%i years of one path give numbers or reasons, and never NaN', async (years) => {
    const output = await simulate(name, { paths: 1, years });
    expect(JSON.parse(JSON.stringify(output.results))).toEqual(output.results);
    for (const { value, se, reason } of Object.values(output.results)) {
      expect(reason).toMatch(value === null ? /\w/ : /needs two paths|is infinite/);
      expect(se ?? null).toBeNull();
    }
  });
});

test('over many seeds, the errors in a mean are as large as its standard errors say', async () => {
  const set = {
    sdf: { type: 'power', timePreference: 0.2, riskAversion: 2 },
    'economy.transitions': [
      [0.95, 0.05],
      [0.05, 0.95],
    ],
  };
  const scores = [];
  for (let seed = 1; seed <= 50; seed++) {
    const { results } = await simulate('dolmas-2015', { paths: 100, years: 20, seed, set });
    scores.push(results['state.mean'].z);
  }
  // The root mean square of 50 standard normals has an s.d. of 0.1. Errors that took years as independent would give 3.
  expect(Math.abs(Math.hypot(...scores) / Math.sqrt(50) - 1)).toBeLessThan(0.35);
});

test('seeds 1, 11 and 111 differ, and the number 42 is the text "42"', async () => {
  const means = [];
  for (const seed of [1, 11, 111, 42, '42']) {
    means.push((await simulate('meyerheim-2025', { paths: 3, seed })).results['equityReturn.mean'].value);
  }
  expect(new Set(means).size).toBe(4);
  expect(means[3]).toBe(means[4]);
});

test.each([
  [/holds \d+ disasters/, 'meyerheim-2025', { paths: 40 }],
  [/holds 0 disasters/, 'meyerheim-2025', { paths: 100, set: { 'economy.disasters.probability': 1e-9 } }],
  [/what moves billReturn/, 'meyerheim-2025', { paths: 500, set: { 'assets.bill.defaultProbability': 1e-5 } }],
  [/only 10 paths or batches/, 'meyerheim-2025', { paths: 2, years: 1000, sample: 'no-disaster' }],
  [/dominate the standard errors of .*sdf/, 'wachter-2013', { paths: 1000 }],
  [
    /too short for the persistence of .*intensity/,
    'wachter-2013',
    {
      paths: 1,
      years: 20_000,
      set: { 'economy.disasters.intensity.reversion': 0.01, 'economy.disasters.intensity.volatility': 0.005 },
    },
  ],
])('a run whose errors may be too small warns: %s', async (warning, name, options) => {
  expect((await simulate(name, options)).warnings).toContainEqual(expect.stringMatching(warning));
});

test('a sound run gives no warning, a constant no z, and a missing series its reason', async () => {
  const { warnings, results } = await simulate('meyerheim-2025', { paths: 1000 });
  expect(warnings).toEqual([]);
  expect(results['billReturn.mean']).toMatchObject({ se: 0, closedForm: expect.closeTo(0.013, 6) });
  expect(results['billReturn.mean']).not.toHaveProperty('z');
  expect(results['priceDividend.mean']).toEqual({ value: null, reason: expect.stringMatching(/no dividends/) });
  expect(results).not.toHaveProperty(['excessReturn.slope(1)']);
});

test('an estimator of infinite variance has no standard error, and says why', async () => {
  const { results } = await simulate({
    version: 1,
    economy: {
      type: 'iid',
      meanLogGrowth: 0.02,
      volatility: 0.02,
      disasters: { probability: 0.03, sizes: { powerLaw: { exponent: 7, minimum: 0.1 } } },
    },
    sdf: { type: 'power', timePreference: 0.05, riskAversion: 3 },
    simulation: { paths: 1000 },
  });
  expect(results['sdf.mean'].se).toBeGreaterThan(0);
  expect(results['sdf.sd']).toMatchObject({ se: null, reason: expect.stringMatching(/variance is infinite/) });
  expect(results['sdf.sd']).not.toHaveProperty('z');
  expect(results['sdf.skewness'].reason).toMatch(/moment that is infinite/);
});

test('an SDF with no closed forms has returns from fitted prices, and says so', async () => {
  const plugin = {
    name: 'bare-power',
    parameters: {},
    create: () => ({
      logIncrement(step, out) {
        for (let i = 0; i < step.size; i++) out[i] = -0.03 - 2 * step.logGrowth[i];
      },
    }),
  };
  const economy = { type: 'iid', meanLogGrowth: 0.02, volatility: 0.02 };
  const scenario = { version: 1, economy, sdf: { type: 'bare-power' }, simulation: { paths: 100 } };
  const { results, fit, warnings } = await simulate(scenario, { plugins: [plugin] });
  const exact = Math.expm1(0.03 + 2 * 0.02 - 2 * 0.02 ** 2);
  expect(Math.abs(results['billReturn.mean'].value - exact)).toBeLessThan(4 * fit.billRateError + 1e-12);
  expect(fit.billRateError).toBeLessThan(1e-4);
  expect(warnings).toEqual([expect.stringMatching(/fitted by simulation/)]);
});

test('the longest paths advance few at a time, and a chunk of rows is small however many paths there are', () => {
  const long = divide(resolveModel('wachter-2013', { paths: 1000, years: 100_000 }), true);
  expect(long.lanes * long.blocksPerChunk).toBeLessThanOrEqual(5);
  const many = divide(resolveModel('meyerheim-2025', { paths: 1e10 }), true);
  expect(many.lanes * many.blocksPerChunk).toBe(1024);
});

test("a report's figures are bounded, and its fan holds the run's own paths", async () => {
  const fan = fanCharts(resolveModel('wachter-2013', { paths: 1e9, years: 30 }), ['consumption', 'intensity'], 3);
  expect([fan.paths, fan.times.length, fan.examples.consumption.length]).toEqual([1024, 30, 3]);
  const { output, distributions } = await simulateModel(resolveModel('wachter-2013', { paths: 1024, years: 30 }));
  const median = output.results['consumptionGrowth.mean'].quantiles['0.5'];
  expect(Math.log(fan.quantiles.consumption['0.5'][29]) / 30).toBeCloseTo(median, 7);
  expect(distributions()['excessReturn.mean'].shares).toHaveLength(32);
});

test('one path of 10,000 years says that its intervals cover a little too seldom, and one of 20,000 need not', async () => {
  const warnings = async (years) => (await simulate('meyerheim-2025', { paths: 1, years })).warnings.join();
  expect(await warnings(10_000)).toContain('50 batches');
  expect(await warnings(20_000)).not.toContain('batches of years');
});
