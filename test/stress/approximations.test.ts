import { list, solve } from 'disaster-mc';
import { stress } from 'disaster-mc/validate';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { normalCdf, normalQuantile } from '#dist/src/numerics/normal.js';
import { rowOf } from './rows.js';

const baselineOf = async (source, options) => (await stress(source, options)).baseline;
const valuesOf = (source, options) =>
  Object.fromEntries(Object.entries(solve(source, options).results).map(([name, { value }]) => [name, value]));

test.each(list().scenarios.map(({ name }) => name))(
  'every approximation that applies to %s has a value',
  async (name) => {
    const { baseline, approximations } = await stress(name, { paths: 64, years: 5 });
    expect(baseline.length).toBeGreaterThan(3);
    expect(baseline.filter(({ relativeError }) => relativeError === null)).toEqual([]);
    expect(baseline).toHaveLength(approximations.flatMap(({ quantities }) => quantities).length);
  },
);

test('lognormal pricing is the textbook formula in the mean and variance of growth', async () => {
  const set = { 'sdf.tailAversion': 0 };
  const jump = Math.log(0.71);
  const [mean, variance] = [0.025 + 0.017 * jump, 0.02 ** 2 + 0.017 * 0.983 * jump ** 2];
  const rows = await baselineOf('meyerheim-2025', { set, only: ['lognormal'] });
  const logRate = 0.03 + 3 * mean - (9 * variance) / 2;
  const covariance = 0.2 * 0.02 * 0.19509 + 1.689689 * 0.017 * 0.983 * jump ** 2;
  expect(rowOf(rows, 'lognormal', 'riskFreeRate').approximate).toBeCloseTo(Math.expm1(logRate), 12);
  expect(rowOf(rows, 'lognormal', 'equityPremium').approximate).toBeCloseTo(
    Math.exp(logRate) * Math.expm1(3 * covariance),
    12,
  );
});

test.each([
  ['wachter-2013', (size) => ({ 'economy.disasters.sizes': size, 'sdf.timePreference': 0.06 })],
  [
    'tsai-wachter-2017',
    (size) => ({ 'economy.disasters.sizes': size, 'sdf.timePreference': 0.04, 'assets.equity.leverage': 2 }),
  ],
  ['guasoni-huberman-2015', (size) => ({ 'economy.disasters': { intensity: 0.03, sizes: size } })],
  [
    'stochastic-mean',
    (size) => ({
      'sdf.eis': 1,
      'sdf.timePreference': 0.04,
      'economy.jumps.0.outcomes': [{ consumption: -size, dividend: -2 * size }],
    }),
  ],
])('on %s the lognormal error is of the third order in the size of a disaster', async (name, setFor) => {
  const gapsAt = async (size) =>
    (await baselineOf(name, { set: setFor(size), only: ['lognormal'] })).map((row) => row.approximate - row.exact);
  const [large, small] = [await gapsAt(0.004), await gapsAt(0.002)];
  expect(large).toHaveLength(3);
  for (const [i, gap] of large.entries()) expect(gap / small[i]).toBeCloseTo(8, 0);
});

test('on a chain the lognormal error vanishes faster than the premium as risk falls', async () => {
  const errorAt = async (spread) => {
    const set = { 'economy.states.low.growth': 0.018 - spread, 'economy.states.high.growth': 0.018 + spread };
    return rowOf(await baselineOf('mehra-prescott-1985', { set, only: ['lognormal'] }), 'lognormal', 'equityPremium')
      .relativeError;
  };
  expect(Math.abs(await errorAt(0.036))).toBeGreaterThan(1e-4);
  expect(Math.abs(await errorAt(0.00036))).toBeLessThan(1e-4);
});

test("Campbell and Shiller's error on a two-state chain is its sum over the states", async () => {
  const set = {
    'sdf.riskAversion': 10,
    'economy.transitions': [
      [0.8, 0.2],
      [0.2, 0.8],
    ],
    'sdf.discountFactor': 0.9,
  };
  const ratios = ['low', 'high'].map((state) => valuesOf('mehra-prescott-1985', { set, at: { state } }).priceDividend);
  const centre = (Math.log(ratios[0]) + Math.log(ratios[1])) / 2;
  const meanPayoff = (Math.log1p(ratios[0]) + Math.log1p(ratios[1])) / 2;
  const exact = meanPayoff - centre + (Math.log(0.982) + Math.log(1.054)) / 2;
  const expected = (Math.log1p(Math.exp(centre)) - meanPayoff) / exact;
  const rows = await baselineOf('mehra-prescott-1985', { set, only: ['campbell-shiller'], paths: 4000 });
  const { relativeError, se } = rowOf(rows, 'campbell-shiller', 'logReturn.mean');
  expect(Math.abs(relativeError - expected)).toBeLessThan(4 * se);
  expect(se).toBeLessThan(0.01 * Math.abs(expected));
});

test.each([
  ['wachter-2013', 'campbell-shiller', 'logReturn.mean'],
  ['wachter-2013', 'campbell-shiller', 'logReturn.sd'],
  ['self-exciting', 'euler-equation-log-linear', 'equity'],
])('on %s the standard error of %s, %s, is its spread across seeds', async (name, approximation, quantity) => {
  const rows = [];
  for (let seed = 0; seed < 30; seed++) {
    const options = {
      seed,
      only: [approximation, quantity],
      paths: 512,
      years: 5,
      set: { 'simulation.stepsPerYear': 2 },
    };
    rows.push((await baselineOf(name, options))[0]);
  }
  const mean = (f) => rows.reduce((total, row) => total + f(row), 0) / rows.length;
  const centre = mean((row) => row.relativeError);
  const ratio = Math.sqrt(mean((row) => (row.relativeError - centre) ** 2) / mean((row) => row.se ** 2));
  expect(ratio).toBeGreaterThan(0.6);
  expect(ratio).toBeLessThan(1.5);
});

test("the Euler-equation error of wealth is the mean of e^d (e^−d − 1 + d) over a normal state's law", async () => {
  const scenario = {
    economy: {
      type: 'affine',
      states: { trend: { drift: { trend: -0.05 }, variance: 0.00001 } },
      drift: { constant: 0.015, trend: 1 },
      variance: 0.0004,
    },
    sdf: { type: 'epstein-zin', timePreference: 0.02, riskAversion: 5, eis: 2 },
  };
  // d is the gap of log W/C from its value at the mean, and the state's variance is 0.00001/(2 × 0.05).
  const variance = (valuesOf(scenario)['valueSlope.trend'] / 2) ** 2 * 0.0001;
  const expected = 1 + Math.exp(variance / 2) * (variance - 1);
  const { relativeError, se } = (await baselineOf(scenario, { only: ['wealth'], paths: 4000 }))[0];
  expect(Math.abs(relativeError - expected)).toBeLessThan(4 * se);
  expect(se).toBeLessThan(0.03 * expected);
});

test('the Euler-equation error is nil where integration is exact, and grows as the EIS leaves 1', async () => {
  const options = {
    only: ['euler-equation-integration', 'equity'],
    vary: ['sdf.eis=1:1.5:3'],
    paths: 128,
    years: 1,
    tolerance: 0.5,
  };
  const errors = (await stress('stochastic-mean', options)).rows.map(({ relativeError }) => relativeError);
  expect(errors[0]).toBe(0);
  expect(errors[1]).toBeGreaterThan(1e-4);
  expect(errors[2]).toBeGreaterThan(errors[1]);
});

test("an Euler step's price is what Euler paths give", async () => {
  const intensity = { mean: 0.3, reversion: 0.6, volatility: 0.1 };
  const scenario = {
    economy: { type: 'jump-diffusion', drift: 0.1, volatility: 0, disasters: { intensity, sizes: 0.2 } },
    sdf: { type: 'power', timePreference: 0.05, riskAversion: 2 },
    simulation: { stepsPerYear: 1 },
  };
  const at = { intensity: 0.6 };
  const row = (await baselineOf(scenario, { at, only: ['bondPrice(10)'] }))[0];
  const random = seedrandom('euler');
  const prices = Array.from({ length: 20_000 }, () => {
    let [rate, logPrice] = [at.intensity, 0];
    for (let year = 0; year < 10; year++) {
      logPrice += -0.05 - 2 * 0.1 + rate * (0.8 ** -2 - 1);
      rate += 0.6 * (0.3 - rate) + 0.1 * Math.sqrt(Math.max(rate, 0)) * normalQuantile(random());
    }
    return Math.exp(logPrice);
  });
  const mean = prices.reduce((total, price) => total + price) / prices.length;
  const se = Math.sqrt(prices.reduce((total, price) => total + (price - mean) ** 2, 0)) / prices.length;
  expect(Math.abs(row.approximate - mean)).toBeLessThan(4 * se);
  expect(se).toBeLessThan(0.002 * mean);
});

test("an Euler step's error halves with the step", async () => {
  const { rows } = await stress('wachter-2013', {
    only: ['stripPrice(10)'],
    vary: ['simulation.stepsPerYear=50:100:2'],
  });
  expect(rows[0].relativeError / rows[1].relativeError).toBeCloseTo(2, 1);
});

test("the mean of a peak ratio on a grid obeys Spitzer's identity", async () => {
  const [variance, dt] = [0.06 ** 2, 1 / 8];
  let logMean = 0;
  for (let n = 1; n <= 20_000; n++) {
    const [mean, sd] = [-(0.0193 - variance / 2) * n * dt, Math.sqrt(variance * n * dt)];
    const belowPeak = normalCdf(mean / sd - sd);
    logMean += ((belowPeak && Math.exp(sd ** 2 / 2 - mean) * belowPeak) - normalCdf(mean / sd)) / n;
  }
  const set = { 'economy.volatility': 0.06, 'simulation.stepsPerYear': 8 };
  const [row] = await baselineOf('guasoni-huberman-2015', { set, only: ['peakRatio.mean'] });
  expect(row.approximate).toBeCloseTo(Math.exp(logMean), 8);
});
