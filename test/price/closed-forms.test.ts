import { solve } from 'disaster-mc';
import { price } from 'disaster-mc/simulate';
import { describe, expect, test } from 'vitest';

const power = { type: 'power', timePreference: 0.05, riskAversion: 2.5 };
const recursive = { type: 'epstein-zin', timePreference: 0.04, riskAversion: 3, eis: 1.5 };
const tilt = { type: 'entropic-tilt', timePreference: 0.04, riskAversion: 2, tailAversion: 1.5 };
const levered = { 'assets.equity': { leverage: 2 }, calibration: null };

const PAIRS = [
  ['iid, tilt', 'meyerheim-2025', levered],
  ['iid, power', 'meyerheim-2025', { ...levered, sdf: power }],
  ['iid, Epstein-Zin', 'meyerheim-2025', { ...levered, sdf: recursive }],
  ['chain, disappointment', 'dolmas-2015', {}],
  ['chain, power', 'dolmas-2015', { sdf: power }],
  ['chain, Epstein-Zin', 'dolmas-2015', { sdf: recursive }],
  ['chain, tilt', 'dolmas-2015', { sdf: tilt }],
  ['jump-diffusion, Epstein-Zin', 'wachter-2013', {}],
  ['jump-diffusion, Epstein-Zin by collocation', 'tsai-wachter-2017', {}],
  ['jump-diffusion, power', 'wachter-2013', { sdf: power }],
  ['affine, Epstein-Zin', 'stochastic-mean', {}],
  ['affine, power', 'self-exciting', { sdf: power }],
  ['gbm-max, shortfall', 'guasoni-huberman-2015', {}],
  ['gbm-max, power', 'guasoni-huberman-2015', { sdf: power }],
];

function expectClosedForm(result, precision) {
  expect(result.se).toBeLessThan(precision * Math.abs(result.closedForm));
  expect(Math.abs(result.value - result.closedForm)).toBeLessThan(4 * result.se + 1e-12);
}

describe.each(['auto', 'none'])('with variance reduction %s', (varianceReduction) => {
  test.each(PAIRS)('bonds and strips match their closed forms: %s', async (_, scenario, set) => {
    const paths = varianceReduction === 'auto' ? 10_000 : 60_000;
    const claims = ['bonds', 'strips'];
    const { results } = await price(scenario, { set, paths, varianceReduction, claims, maturities: [1, 3] });
    for (const name of ['bondPrice(1)', 'bondPrice(3)', 'stripPrice(1)', 'stripPrice(3)']) {
      expectClosedForm(results[name], varianceReduction === 'auto' ? 0.004 : 0.03);
    }
  });

  test('the 3-month yield at the peak is 0.645%, not the 2.47% of a maximum on the grid', async () => {
    const options = { at: { peakRatio: 1 }, maturities: [0.25], claims: ['bonds'], varianceReduction };
    const yields = (await price('guasoni-huberman-2015', options)).results['bondYield(0.25)'];
    expect(yields.closedForm).toBeCloseTo(0.00645, 5);
    expectClosedForm(yields, 0.07);
  });
});

test.each([
  ['wachter-2013', { intensity: 0.1 }],
  ['dolmas-2015', { state: 'high' }],
  ['guasoni-huberman-2015', { peakRatio: 0.9 }],
])('equity in %s is the sum of its strips, with a stated tail', async (scenario, at) => {
  const { priceDividend } = (await price(scenario, { at, paths: 4000, claims: ['equity'] })).results;
  expect(priceDividend.closedForm).toBe(
    solve(scenario, { at, results: ['priceDividend'] }).results.priceDividend.value,
  );
  expect(Math.hypot(priceDividend.se, priceDividend.truncationError) / priceDividend.value).toBeLessThan(0.01);
  expect(Math.abs(priceDividend.z)).toBeLessThan(4);
  expect(priceDividend.tail).toBeGreaterThan(0);
});

test('a short horizon is owned up to in the truncation error', async () => {
  const { priceDividend } = (await price('wachter-2013', { paths: 20_000, claims: ['equity'], horizon: 45 })).results;
  expect(Math.abs(priceDividend.value - priceDividend.closedForm)).toBeLessThan(priceDividend.truncationError);
  expect(priceDividend.truncationError).toBeGreaterThan(4 * priceDividend.se);
});

test.each([
  ['levered', levered],
  ['reduced-form', {}],
])('options on %s equity match the iid closed form, and disasters bend the smile', async (_, set) => {
  const { results } = await price('meyerheim-2025', { set, claims: [], maturities: [1], strikes: [0.8, '100%'] });
  for (const result of Object.values(results)) expectClosedForm(result, 0.02);
  expect(Object.keys(results)).toHaveLength(7);
  expect(results['impliedVolatility(1,0.8)'].value).toBeGreaterThan(results['impliedVolatility(1,1)'].value + 0.02);
});

test('with no disasters the smile is flat at the volatility of dividends', async () => {
  const set = { 'economy.disasters': null, sdf: power };
  const { results } = await price('wachter-2013', { set, claims: [], maturities: [0.5], strikes: [0.97, 1, 1.06] });
  for (const strike of [0.97, 1, 1.06]) {
    const { value, se } = results[`impliedVolatility(0.5,${strike})`];
    expect(se).toBeLessThan(3e-4);
    expect(Math.abs(value - 2.6 * 0.02)).toBeLessThan(4 * se);
  }
});

test('put-call parity holds against the closed forms of the bond and the dividends', async () => {
  const { results } = await price('wachter-2013', { claims: ['bonds'], maturities: [2], strikes: [0.9] });
  const [put, call] = [results['putPrice(2,0.9)'], results['callPrice(2,0.9)']];
  const parity = results['prepaidForward(2)'].closedForm - 0.9 * results['bondPrice(2)'].closedForm;
  expect(put.se + call.se).toBeLessThan(1e-3);
  expect(Math.abs(call.value - put.value - parity)).toBeLessThan(4 * (put.se + call.se));
});
