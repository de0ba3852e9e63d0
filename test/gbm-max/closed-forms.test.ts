import { InputError, NoSolution, solve } from 'disaster-mc';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { integrate, panels } from '#dist/src/numerics/quadrature.js';
import { expectClose } from '../expectations.js';
import { DISASTERS, economies, formulasOf, modelOf, PAPER, POWER_LAW, resultsOf } from './scenarios.js';

const [DRIFT, VARIANCE, AVERSION] = [0.0193, 0.0213 ** 2, 4.22];

function forEconomies(check, numRuns = 15) {
  for (const withDisasters of [false, true])
    fc.assert(fc.property(economies(withDisasters), check), { numRuns, seed: 2015, endOnFailure: true });
}

describe("the paper's calibration", () => {
  const value = formulasOf();

  test.each([
    ['riskFreeRate', '0.076449'],
    ['riskFreeRate.mean', '0.045864'],
    ['longYield', '0.048351'],
    ['termSpread.mean', '0.002487'],
    ['peakRatioExponent', '84.080'],
    ['peakRatio.mean', '0.98825'],
    ['peakRatioQuantile(0.01)', '0.946702'],
    ['priceDividendExponent', '3.6311'],
    ['priceDividend', '26.558'],
    ['priceDividend.mean', '26.073'],
    ['priceDividend.sd', '0.4658'],
    ['priceDividendVolatility.mean', '0.0333'],
    ['expectedEquityReturn.mean', '0.051344'],
    ['expectedConsolReturn.mean', '0.04884'],
    ['equityPremium.mean', '0.005480'],
    ['equityVolatility.rms', '0.12314'],
    ['bondYield(0.25).mean', '0.04688'],
    ['bondYield(0.25).sd', '0.02256'],
    ['wealthConsumption', '33.727'],
    ['equivalentGrowth', '0.0183427'],
    ['welfareCost.shareOfGrowth', '0.0496'],
    ['welfareCost.level', '0.0320'],
  ])('%s is %s', (name, printed) => {
    expect(value(name).toFixed(printed.length - printed.indexOf('.') - 1)).toBe(printed);
  });

  test.each([
    [1, ['-37.03', '-3.28', '0.645', '3.224', '4.630']],
    [0.995, ['7.642', '3.932', '3.481', '4.003', '4.710']],
    [0.95, ['7.645', '7.645', '7.645', '7.516', '5.44948']],
  ])('the yield curve at a peak ratio of %d', (ratio, printed) => {
    const yields = [1 / 252, 1 / 12, 0.25, 1, 10].map((maturity) => 100 * value(`bondYield(${maturity})`, ratio));
    expect(yields.map((y, i) => y.toFixed(printed[i].split('.')[1].length))).toEqual(printed);
  });

  test('peak decay lowers P/D a little, and leaves the long yield and the mean short rate alone', () => {
    const decaying = formulasOf({ 'economy.peakDecay': 0.01 });
    expect(decaying('priceDividend')).toBeCloseTo(26.38, 2);
    for (const name of ['longYield', 'riskFreeRate.mean']) expect(decaying(name)).toBeCloseTo(value(name), 14);
  });

  test("with no time preference, fluctuations cost Lucas's share of growth at any shortfall aversion", () => {
    for (const aversion of [0, 0.3, 0.9]) {
      const cost = formulasOf({ 'sdf.shortfallAversion': aversion })('welfareCost.growth');
      expect(cost).toBeCloseTo((AVERSION * VARIANCE) / 2, 14);
    }
    expect(formulasOf({ 'sdf.timePreference': 0.03 })('welfareCost.shareOfGrowth')).toBeCloseTo(0.0676, 4);
    expect(formulasOf({ 'sdf.shortfallAversion': 0 })('welfareCost.level')).toBeCloseTo(0.0159, 4);
    expect(value('consolExponent')).toBeCloseTo(AVERSION, 12);
  });
});

describe('in any economy', () => {
  test('P/D is the integral of the strips', () => {
    // In the square root of the maturity, in which a strip at the peak is smooth.
    const rule = panels([0, 0.5, 1, 2, 3, 4, 6, 9, 13, 20, 30, 45], 8);
    forEconomies((set) => {
      const { stripPrice, atState } = modelOf(set).sdf.closedForms;
      const total = integrate(rule, (root) => 2 * root * stripPrice(root * root)([0.97]));
      expectClose(total, atState.priceDividend([0.97]), 1e-6);
    }, 8);
  });

  test('prices have the elasticity shortfallAversion × (riskAversion − 1) at the peak', () => {
    forEconomies((set) => {
      const value = formulasOf(set);
      const k = set['sdf.shortfallAversion'] * (set['sdf.riskAversion'] - 1);
      for (const name of ['priceDividend', 'consolPrice', 'bondPrice(2)', 'stripPrice(2)']) {
        const [at, below, further] = [0, 1e-4, 2e-4].map((depth) => Math.log(value(name, Math.exp(-depth))));
        expect((3 * at - 4 * below + further) / 2e-4).toBeCloseTo(k, 2);
      }
    });
  });

  test("the premium is equity's expected return by Itô's lemma, less the rate, and the variance is Itô's too", () => {
    forEconomies((set) => {
      const value = formulasOf(set);
      const [ratio, h, volatility] = [0.9, 1e-3, set['economy.volatility']];
      const price = (log) => value('priceDividend', ratio * Math.exp(log)) / value('priceDividend', ratio);
      const slope = (price(h) - price(-h)) / (2 * h);
      const curvature = (price(h) - 2 + price(-h)) / h ** 2;
      const covariance = set['assets.equity.correlation'] * volatility * 0.1105;
      const drift = set['economy.drift'] + set['economy.peakDecay'] - volatility ** 2 / 2;
      let mean =
        0.0115 + (drift + covariance) * slope + (volatility ** 2 * curvature) / 2 + 1 / value('priceDividend', ratio);
      let variance = 0.1105 ** 2 + 2 * covariance * slope + (volatility * slope) ** 2;
      const { intensity, sizes = [] } = set['economy.disasters'] ?? {};
      for (const size of sizes) {
        const gain = (1 - size) ** set['assets.equity.disasterExposure'] * price(Math.log1p(-size)) - 1;
        mean += (intensity / sizes.length) * gain;
        variance += (intensity / sizes.length) * gain ** 2;
      }
      expect(value('equityPremium', ratio)).toBeCloseTo(mean - value('riskFreeRate', ratio), 5);
      expect(value('equityVolatility', ratio) ** 2).toBeCloseTo(variance, 5);
    });
  });

  test("the discount factor's yearly mean, by Feynman-Kac, is the mean price of a one-year bond", () => {
    forEconomies((set) => {
      const value = formulasOf(set);
      expectClose(value('sdf.mean'), value('bondPrice(1).mean'), 1e-6);
    }, 6);
  });

  test("the stationary law's rule has positive weights, and the moments of Pollaczek and Khinchine", () => {
    forEconomies((set) => {
      const { points, weights } = modelOf(set).economy.stationaryLaw();
      const { intensity = 0, sizes = [0] } = set['economy.disasters'] ?? {};
      const variance = set['economy.volatility'] ** 2;
      const drift = set['economy.drift'] + set['economy.peakDecay'] - variance / 2;
      const overFalls = (f) => (intensity * sizes.reduce((total, size) => total + f(1 - size), 0)) / sizes.length;
      for (const s of [1, 10, 100]) {
        const exact =
          (s * (drift + overFalls(Math.log))) / (drift * s + (variance * s * s) / 2 + overFalls((x) => x ** s - 1));
        expectClose(
          points.reduce((total, [x], i) => total + weights[i] * x ** s, 0),
          exact,
          1e-7,
        );
      }
      expect(Math.min(...weights)).toBeGreaterThan(0);
    });
  });

  test('no shortfall aversion is power utility', async () => {
    const set = { ...DISASTERS, sdf: { type: 'power', timePreference: 0.03, riskAversion: AVERSION } };
    expect(await resultsOf({ ...DISASTERS, 'sdf.shortfallAversion': 0 })).toEqual(await resultsOf(set));
  });
});

describe('limits', () => {
  test.each([
    ['the peak matters most', {}],
    ['consumption shrinks', { 'economy.drift': -0.01 }],
    ['risk aversion is below 1', { 'sdf.riskAversion': 0.5 }],
    ['it is below 1 and growth is slow', { 'sdf.riskAversion': 0.2, 'economy.volatility': 0.3, 'economy.drift': 0.08 }],
    ['it is below 1 and consumption shrinks', { 'sdf.riskAversion': 0.5, 'economy.drift': -0.01 }],
  ])('distant forward rates are the long yield when %s', (_, set) => {
    const value = formulasOf(set);
    const logPrice = (maturity) => -maturity * value(`bondYield(${maturity})`, 0.9);
    expect(Math.abs((logPrice(9000) - logPrice(10000)) / 1000 - value('longYield'))).toBeLessThan(2e-4);
  });

  test('with disasters too', () => {
    for (const set of [DISASTERS, POWER_LAW, { ...DISASTERS, 'sdf.riskAversion': 0.5 }]) {
      const value = formulasOf(set);
      expect(
        Math.abs(Math.log(value('bondPrice(900)') / value('bondPrice(1000)')) / 100 - value('longYield')),
      ).toBeLessThan(2e-4);
    }
  });

  const names = ['priceDividend', 'equityPremium', 'bondPrice(0.25)', 'stripPrice(10)', 'welfareCost.level'];
  test.each([
    ['no volatility', 'economy.volatility', 0, 1e-8, {}],
    ['a risk aversion of 1', 'sdf.riskAversion', 1, 1 + 1e-8, { 'sdf.timePreference': 0.03 }],
    ['no shortfall aversion', 'sdf.shortfallAversion', 0, 1e-8, {}],
    ['no disasters', 'economy.disasters.intensity', 0, 1e-9, DISASTERS],
  ])('%s is the limit of its neighbours', (_, field, limit, near, set) => {
    const [at, beside] = [limit, near].map((x) => formulasOf({ ...set, [field]: x }));
    for (const name of names) expect(at(name, 0.99), name).toBeCloseTo(beside(name, 0.99), 5);
  });

  test('yearly returns reach their limit as volatility vanishes, and are null rather than wrong on the way', () => {
    const at = (volatility) => formulasOf({ 'economy.volatility': volatility, 'assets.equity.correlation': 0 });
    expect(at(0)('billReturn.mean')).toBeCloseTo(Math.expm1((AVERSION - 0.498 * (AVERSION - 1)) * DRIFT), 12);
    for (const name of ['billReturn.mean', 'excessReturn.sd']) expect(at(2e-4)(name)).toBeCloseTo(at(0)(name), 5);
    expect(() => at(1e-8)('billReturn.mean')).toThrow(/too stiff/);
  });

  test('with disasters and no volatility, the ratio rests at the peak for part of the time', () => {
    const set = { ...DISASTERS, 'economy.volatility': 0 };
    const value = formulasOf(set);
    expect(value('peakRatioQuantile(0.5)')).toBe(1);
    expectClose(
      value('priceDividend', 0.9),
      formulasOf({ ...set, 'economy.volatility': 1e-7 })('priceDividend', 0.9),
      1e-5,
    );
    expectClose(value('sdf.mean'), value('bondPrice(1).mean'), 1e-4);
  });

  test('a bond passes smoothly through θ = 0, where its formula is 0/0', () => {
    const k = 0.498 * (AVERSION - 1);
    const critical = VARIANCE * (0.5 + AVERSION - k / 2);
    const price = (drift) => formulasOf({ 'economy.drift': drift })('bondPrice(5)', 0.98);
    for (const gap of [1e-12, 1e-7, 1e-6])
      expectClose(price(critical), (price(critical - gap) + price(critical + gap)) / 2, 1e-9);
  });

  test('a perpetuity passes smoothly through a discount rate of zero, and is still finite below it', () => {
    const critical = -(0.5 * DRIFT - (0.5 * 1.5 * VARIANCE) / 2);
    const price = (gap) =>
      formulasOf({ 'sdf.riskAversion': 0.5, 'sdf.timePreference': critical + gap })('consolPrice', 0.8);
    expectClose(price(0), (price(-1e-8) + price(1e-8)) / 2, 1e-9);
    expect(price(-0.002)).toBeGreaterThan(price(0));
  });

  test('terms that overflow alone give the right yield', () => {
    const calm = formulasOf({ 'economy.volatility': 0.002 });
    for (const ratio of [0.9, 1e-9, 0])
      expect(calm('bondYield(1)', ratio)).toBeCloseTo(calm('riskFreeRate', ratio), 12);
    const value = formulasOf({ 'sdf.timePreference': -0.048 });
    expect(value('bondYield(100000)')).toBeCloseTo(value('longYield'), 5);
  });
});

describe('what does not exist', () => {
  test('past its pole, P/D is null with the condition, and bonds are still priced', async () => {
    const results = await resultsOf({ 'assets.equity.drift': 0.06 }, { maturities: [1] });
    expect(results.priceDividend).toEqual({ value: null, reason: expect.stringContaining('is not positive') });
    expect(results['equityReturn.mean'].value).toBeNull();
    expect(results['bondPrice(1)'].value).toBeGreaterThan(0.9);
    expect(results['billReturn.mean'].value).toBeCloseTo(0.0473, 4);
  });

  test('with no stationary law, prices exist and averages do not', async () => {
    const { results, warnings } = await solve(PAPER, { set: { 'economy.drift': -0.001, 'sdf.timePreference': 0.05 } });
    expect(results.priceDividend.value).toBeGreaterThan(0);
    expect(results['priceDividend.mean'].reason).toContain('no stationary law');
    expect(warnings.join()).toContain('no stationary law');
  });

  test('infinite utility is a warning', async () => {
    const { warnings } = await solve(PAPER, { set: { 'sdf.timePreference': -0.04 } });
    expect(warnings.join()).toContain('lifetime utility is infinite');
  });

  test('a heavy tail makes moments of the discount factor infinite, and then prices', () => {
    const value = formulasOf(POWER_LAW);
    expect(value('sdf.sd')).toBeGreaterThan(0);
    expect(() => value('sdf.skewness')).toThrow(/diverges/);
    expect(formulasOf(POWER_LAW, { sample: 'disasters-off' })('sdf.skewness')).toBeGreaterThan(0);
    expect(() => modelOf({ ...POWER_LAW, 'sdf.riskAversion': 9 })).toThrow(NoSolution);
  });

  test.each([
    [
      { 'economy.disasters': { intensity: 0.02, sizes: { lognormal: { meanLog: -0.3, sdLog: 0.1 } } } },
      /economy.disasters.sizes.*falls only/,
    ],
    [
      { 'economy.disasters': { intensity: { mean: 0.02, reversion: 0.1, volatility: 0.05 }, sizes: 0.2 } },
      /economy.disasters.intensity.*not a number/,
    ],
    [{ 'sdf.shortfallAversion': 1 }, /sdf.shortfallAversion/],
    [{ 'economy.peakDecay': -0.01 }, /economy.peakDecay/],
  ])('bad input is refused by name: %j', (set, message) => {
    expect(() => modelOf(set)).toThrow(InputError);
    expect(() => modelOf(set)).toThrow(message);
  });
});
