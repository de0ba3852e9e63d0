// The expected values were computed apart from this code, by quadrature, lattices and simulation.
import { stress } from 'disaster-mc/validate';
import { describe, expect, test } from 'vitest';
import { expectPrinted, rowOf } from './rows.js';

describe('Meyerheim (2025)', () => {
  test('the small-risk Sharpe ratio is 14% too high at the baseline, and the distance is 4.5 points, not 11', async () => {
    const { rows } = await stress('meyerheim-2025');
    expectPrinted(100 * rowOf(rows, 'small-risk-sharpe').relativeError, '14');
    expectPrinted(100 * rowOf(rows, 'pinsker').approximate, '11');
    expectPrinted(100 * rowOf(rows, 'pinsker').exact, '4.5');
  });

  test.each([
    [3, '0.074', '0.077'],
    [10, '0.743', '1.13'],
    [15, '1.61', '6.28'],
    [20, '2.04', '34.7'],
  ])('at a total aversion of %d the Sharpe ratio is %s, and by small risks %s', async (total, exact, approximate) => {
    const { rows } = await stress('meyerheim-2025', { set: { 'sdf.tailAversion': total - 3 } });
    expectPrinted(rowOf(rows, 'small-risk-sharpe').exact, exact);
    expectPrinted(rowOf(rows, 'small-risk-sharpe').approximate, approximate);
  });

  test('with no disasters a bound of 0.26 needs a risk aversion of 12.79, where the linear form asks for 13', async () => {
    const set = { 'economy.disasters': null, 'sdf.tailAversion': 0, 'sdf.riskAversion': 12.79 };
    const { exact, approximate } = rowOf((await stress('meyerheim-2025', { set })).rows, 'linear-hansen-jagannathan');
    expectPrinted(exact, '0.260');
    expect(approximate).toBeCloseTo((0.26 * 12.79) / 13, 12);
  });

  test('the asymptote gives 4271 for a tail aversion of 3477', async () => {
    const set = { 'sdf.riskAversion': 0.01, 'sdf.tailAversion': 3477 };
    const { approximate } = rowOf((await stress('meyerheim-2025', { set })).rows, 'tail-aversion-asymptote');
    expect(Math.abs(approximate - 4271)).toBeLessThan(1);
  });
});

describe('Tsai and Wachter (2017)', () => {
  const atIntensity = async (intensity, set = {}) =>
    (
      await stress('tsai-wachter-2017', {
        set,
        vary: [`intensity=${intensity}:${intensity}:1`],
        only: ['integration', 'log-linear'],
      })
    ).rows;

  test('at an intensity of 0.1, P/D is 4.6% too low by integration and 23.5% log-linear', async () => {
    const rows = await atIntensity(0.1);
    expectPrinted(100 * rowOf(rows, 'integration', 'priceDividend').relativeError, '-4.6');
    expectPrinted(100 * rowOf(rows, 'log-linear', 'priceDividend').relativeError, '-23.5');
  });

  test.each([
    [0.0286, '70.22 -6.7 6.0 22.14 -5.6 -15.2 4.42 4.91 5.28'],
    [0.1, '54.78 -9.1 8.0 9.66 -7.0 -31.6 11.14 12.67 18.47'],
  ])("the errors under Barro's sizes at an intensity of %d", async (intensity, printed) => {
    const rows = await atIntensity(intensity, { 'economy.disasters.sizes': 'barro-2006' });
    const [wealth, strips, ratio, premium] = [
      'wealthConsumption',
      'wealthConsumption.strips',
      'priceDividend',
      'equityPremium.state',
    ].map((quantity) => rowOf(rows, 'integration', quantity));
    const [linear, linearPremium] = ['priceDividend', 'equityPremium.state'].map((name) =>
      rowOf(rows, 'log-linear', name),
    );
    const percent = (...values) => values.map((value) => 100 * value);
    const ours = [
      wealth.exact,
      ...percent(wealth.relativeError, strips.relativeError),
      ratio.exact,
      ...percent(
        ratio.relativeError,
        linear.relativeError,
        premium.exact,
        premium.approximate,
        linearPremium.approximate,
      ),
    ];
    for (const [i, entry] of printed.split(' ').entries()) expectPrinted(ours[i], entry);
  });
});

describe('Guasoni and Huberman (2015)', () => {
  const volatile = { 'economy.volatility': 0.05 };
  const impatient = { 'sdf.timePreference': 0.03 };

  test.each([
    ['equivalent-growth-printed', {}, '1.689', '1.834'],
    ['equivalent-growth-printed', volatile, '0.60', '1.40'],
    ['equivalent-growth-corrected', {}, '1.834', '1.834'],
    ['equivalent-growth-corrected', { ...volatile, ...impatient }, '1.210', '1.216'],
    ['long-yield', {}, '4.8351', '4.8351'],
    ['peak-consol-yield', impatient, '6.60', '7.68'],
    ['mean-consol-yield', {}, '4.835', '4.828'],
    ['mean-consol-yield', volatile, '3.87', '3.66'],
    ['exponent', {}, '363.51', '363.11'],
    ['exponent', { ...volatile, ...impatient }, '517', '512'],
    ['peak-dividend-yield-printed', {}, '4.536', '3.765'],
    ['peak-dividend-yield-corrected', {}, '3.826', '3.765'],
    ['peak-dividend-yield-corrected', { 'assets.equity.drift': 0.025 }, '2.73', '2.44'],
    ['equity-return', {}, '5.142', '5.134'],
    ['equity-return', volatile, '4.77', '4.55'],
    ['consol-return', {}, '4.893', '4.884'],
    ['consol-return', volatile, '4.19', '3.91'],
    ['ratio-volatility', {}, '3.42', '3.33'],
    ['ratio-volatility', volatile, '8.02', '7.03'],
  ])('%s at %o gives %s against %s, in hundredths', async (name, set, approximate, exact) => {
    const row = (await stress('guasoni-huberman-2015', { set, only: [name] })).baseline.at(-1);
    expectPrinted(100 * row.approximate, approximate);
    expectPrinted(100 * row.exact, exact);
  });

  test('the long yield is wrong where the peak stops mattering', async () => {
    const { rows } = await stress('guasoni-huberman-2015', {
      only: ['long-yield'],
      vary: ['economy.volatility=0.02:0.09:2'],
      set: impatient,
    });
    expect(Math.abs(rows[0].relativeError)).toBeLessThan(1e-12);
    expect(Math.abs(rows[1].relativeError)).toBeGreaterThan(0.01);
  });

  test.each([
    [4, '3.296', '4.714', '2.8926', '0.99329'],
    [12, '2.472', '4.698', '3.5707', '0.99141'],
    [252, '1.123', '4.688', '4.42655', '0.98900'],
  ])('a peak that is read %d times a year', async (steps, atPeak, mean, exactFormula, meanRatio) => {
    const vary = [`simulation.stepsPerYear=${steps}:${steps}:1`];
    const { rows } = await stress('guasoni-huberman-2015', { only: ['grid'], vary });
    expectPrinted(100 * rowOf(rows, 'grid-maximum', 'bondYield(0.25).atPeak').approximate, atPeak);
    expectPrinted(100 * rowOf(rows, 'grid-maximum', 'bondYield(0.25).atPeak').exact, '0.645');
    expectPrinted(100 * rowOf(rows, 'grid-maximum', 'bondYield(0.25).mean').approximate, mean);
    expectPrinted(100 * rowOf(rows, 'grid-states').approximate, exactFormula);
    expectPrinted(rowOf(rows, 'grid-maximum', 'peakRatio.mean').approximate, meanRatio);
  });
});
