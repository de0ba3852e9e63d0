import { readFileSync } from 'node:fs';
import { NoSolution, solve } from 'disaster-mc';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolveModel } from '#dist/src/scenario/model.js';
import {
  assets,
  between,
  check,
  expectClose,
  expectSame,
  iidEconomies,
  oneOr,
  values,
  valuesOrNone,
} from './scenarios.ts';

const reference = JSON.parse(readFileSync(new URL('../reference/expected.json', import.meta.url), 'utf8'));
const meyerheim = (set = {}) => values('meyerheim-2025', { set });
const levered = (leverage, set = {}) => meyerheim({ 'assets.equity': { type: 'levered', leverage }, ...set });
const tilts = fc.record({
  type: fc.constant('entropic-tilt'),
  timePreference: between(0.01, 0.1),
  riskAversion: oneOr([0, 1], between(0.2, 5)),
  tailAversion: oneOr([0], between(0.1, 5)),
});
const POWER_LAW = { powerLaw: { exponent: 9, minimum: 0.1 } };

/** K(t), straight from its definition. */
function cumulant({ meanLogGrowth, volatility, disasters: { probability, sizes } }, t) {
  const struck = sizes.reduce((sum, size) => sum + (1 - size) ** t / sizes.length, 0);
  return t * meanLogGrowth + (t * volatility) ** 2 / 2 + Math.log(1 - probability + probability * struck);
}

describe("Meyerheim's economy", () => {
  test('matches a separate solver', () => {
    const found = meyerheim();
    for (const [name, value] of Object.entries(reference['solve meyerheim-2025']))
      expectClose(found[name], value, 1e-8, name);
  });

  test("gives the paper's other figures", () => {
    const found = meyerheim();
    expectClose(found.equityLoss, 0.439374493, 1e-6);
    expectClose(found.diffusionShare, 0.922389968, 1e-6);
    expectClose(found['totalVariation.pinsker'], 0.109425912, 1e-6);
    expectClose(found.totalVariation, 0.045, 5e-4);
    expectClose(
      meyerheim({ 'economy.disasters.probability': 0, 'sdf.tailAversion': 75.2364789445 }).totalVariation,
      0.548,
      5e-4,
    );
  });

  test("equity's loss is the fall in consumption compounded with the fall in valuation", () => {
    const { equityLoss, valuationLoss, expectedReturnNews } = meyerheim();
    expectClose(1 - equityLoss, 0.71 * (1 - valuationLoss));
    expectClose(Math.exp(-expectedReturnNews), 1 - valuationLoss);
  });

  test('levered equity has a finite price up to a leverage of 5.434', () => {
    for (const [leverage, ratio] of [
      [1, 34.83],
      [2, 29.66],
      [3, 32.84],
    ])
      expect(levered(leverage).priceDividend).toBeCloseTo(ratio, 2);
    expect(levered(5.43).priceDividend).toBeGreaterThan(1000);
    const beyond = levered(5.44);
    expect([beyond.priceDividend, beyond['equityReturn.mean']]).toEqual([null, null]);
    expect(beyond['stripPrice(10)']).toBeGreaterThan(1);
  });

  test('a reduced-form return has bonds, and says why it has no price-dividend ratio', () => {
    const { results } = solve('meyerheim-2025');
    expect(results.priceDividend.reason).toMatch(/no dividend/);
    expectClose(results['bondPrice(10)'].value, 1.013 ** -10, 1e-7);
  });
});

describe('in any iid economy', () => {
  const cases = { economy: iidEconomies, sdf: tilts, assets };

  test('the tilt is power utility with more risk aversion and another discount factor', () => {
    check(cases, ({ economy, sdf, assets }) => {
      const timePreference = sdf.timePreference + cumulant(economy, -sdf.tailAversion);
      const power = { type: 'power', timePreference, riskAversion: sdf.riskAversion + sdf.tailAversion };
      expectSame(values({ economy, sdf, assets }), values({ economy, sdf: power, assets }));
    });
  });

  test('the tilt is Epstein-Zin utility, which exists exactly where the tilt gives no warning', () => {
    check(cases, ({ economy, sdf, assets }) => {
      const aversion = sdf.riskAversion + sdf.tailAversion;
      fc.pre(sdf.riskAversion > 0 && Math.abs(aversion - 1) > 1e-3);
      const shift =
        cumulant(economy, -sdf.tailAversion) + (sdf.tailAversion * cumulant(economy, 1 - aversion)) / (1 - aversion);
      const recursive = {
        type: 'epstein-zin',
        timePreference: sdf.timePreference + shift,
        riskAversion: aversion,
        eis: 1 / sdf.riskAversion,
      };
      const found = valuesOrNone({ economy, sdf: recursive, assets });
      expect(solve({ economy, sdf }).warnings).toHaveLength(found ? 0 : 1);
      if (found) expectSame(found, values({ economy, sdf, assets }));
    });
  });

  test('the Euler equation, the bounds and the order of the three probabilities hold', () => {
    check(cases, (scenario) => {
      const found = values(scenario);
      expectClose(found['sdf.mean'] * (1 + found.riskFreeRate), 1);
      const { economy, sdf } = scenario;
      const w = sdf.riskAversion + sdf.tailAversion;
      expectClose(found.hansenJagannathanBound ** 2, Math.expm1(cumulant(economy, -2 * w) - 2 * cumulant(economy, -w)));
      expect(Math.abs(found.sharpeRatio)).toBeLessThanOrEqual(found.hansenJagannathanBound + 1e-9);
      expect(found.totalVariation).toBeLessThanOrEqual(found['totalVariation.pinsker'] + 1e-12);
      expect(found['disasterProbability.tilted']).toBeGreaterThanOrEqual(
        scenario.economy.disasters.probability - 1e-15,
      );
      expect(found['disasterProbability.riskNeutral']).toBeGreaterThanOrEqual(found['disasterProbability.tilted']);
    });
  });

  test('splitting each size into two changes nothing', () => {
    check(cases, (scenario) => {
      const { sizes } = scenario.economy.disasters;
      expectSame(values(scenario, { set: { 'economy.disasters.sizes': [...sizes, ...sizes] } }), values(scenario));
    });
  });

  test('a dividend claim is the reduced-form return with its exposure and full correlation', () => {
    check(cases, (scenario) => {
      const found = values(scenario);
      fc.pre(found.priceDividend !== null);
      const { leverage } = scenario.assets.equity;
      const equity = {
        type: 'reduced-form',
        disasterExposure: leverage,
        volatility: leverage * scenario.economy.volatility,
        correlation: 1,
      };
      expectSame(values(scenario, { set: { 'assets.equity': equity } }), found, [
        'equityReturn.mean',
        'equityReturn.sd',
        'excessReturn.sd',
      ]);
    });
  });
});

describe('limits', () => {
  test('a certain disaster is lower growth', () => {
    const certain = levered(1, { 'economy.disasters': { probability: 1, sizes: 0.01 } });
    const none = levered(1, { 'economy.disasters.probability': 0, 'economy.meanLogGrowth': 0.025 + Math.log(0.99) });
    expectSame(certain, none);
    expect(none.equityLoss).toBe(0);
  });

  test('with no risk at all, every asset earns the Ramsey rate', () => {
    const found = levered(2, { 'economy.disasters.probability': 0, 'economy.volatility': 0 });
    for (const name of ['riskFreeRate', 'equityReturn.mean']) expectClose(found[name], Math.expm1(0.03 + 3 * 0.025));
    expect([found['equityReturn.sd'], found.hansenJagannathanBound, found.totalVariation]).toEqual([0, 0, 0]);
    expect(found.sharpeRatio).toBeNull();
  });

  test('no tilt has no entropy', () => {
    const found = meyerheim({ 'sdf.tailAversion': 0 });
    for (const name of ['relativeEntropy', 'totalVariation', 'totalVariation.pinsker'])
      expectClose(found[name], 0, 1e-15);
  });

  test('a tilt whose exponentials overflow still gives the rate', () => {
    const found = meyerheim({ 'sdf.riskAversion': 0.01, 'sdf.tailAversion': 3477 });
    const limit = 0.03 + 0.01 * (0.025 + Math.log(0.71)) - 0.0004 * (0.01 * 3477 + 0.01 ** 2 / 2);
    expectClose(found.longYield, limit, 1e-10);
    expect(found['disasterProbability.tilted']).toBe(1);
    expectClose(found.totalVariation, 1, 1e-9);
    const wide = meyerheim({ 'sdf.riskAversion': 0.02, 'sdf.tailAversion': 1500 });
    expectClose(Math.log(wide['sdf.sd'] / wide['sdf.mean']), (1500.02 * 0.02) ** 2 / 2 - Math.log(0.017) / 2);
  });

  test('Epstein-Zin is smooth through a risk aversion and an EIS of 1', () => {
    const at = (x) => levered(2, { sdf: { type: 'epstein-zin', timePreference: 0.03, riskAversion: x, eis: x } });
    expectSame(at(1 + 1e-12), at(1));
    expectClose(at(1).wealthConsumption, 1 / Math.expm1(0.03));
  });

  test('infinite utility is refused by Epstein-Zin, and a warning under power utility', () => {
    const preferences = { timePreference: 0.001, riskAversion: 0.5 };
    expect(() => meyerheim({ sdf: { type: 'epstein-zin', ...preferences, eis: 2 } })).toThrow(/no finite utility/);
    expect(solve('meyerheim-2025', { set: { sdf: { type: 'power', ...preferences } } }).warnings.join()).toMatch(
      /infinite/,
    );
  });
});

describe('a continuous law of sizes', () => {
  const heavy = { 'economy.disasters.sizes': POWER_LAW };

  test('gives what a fine list of its quantiles gives', () => {
    const count = 5000;
    const sizes = Array.from({ length: count }, (_, k) => 1 - 0.9 * ((k + 0.5) / count) ** (1 / 40));
    const bill = { 'assets.bill': { defaultProbability: 0.4, lossShare: 0.7 } };
    const exact = meyerheim({ ...bill, 'economy.disasters.sizes': { powerLaw: { exponent: 40, minimum: 0.1 } } });
    const names = [
      'billRate',
      'billReturn.sd',
      'excessReturn.sd',
      'excessReturn.skewness',
      'excessReturn.kurtosis',
      'totalVariation',
    ];
    expectSame(meyerheim({ ...bill, 'economy.disasters.sizes': sizes }), exact, names, 1e-5);
  });

  test('says which moments and prices are infinite', () => {
    const { results } = solve('meyerheim-2025', { set: heavy });
    expect(results['sdf.mean'].value).toBeGreaterThan(0);
    for (const name of ['sdf.sd', 'hansenJagannathanBound']) expect(results[name].reason).toMatch(/infinite/);
    const { closedForms } = resolveModel('meyerheim-2025', { set: heavy }).sdf;
    expect(closedForms.infiniteMoment('sdf', 2, 'population')).toMatch(/infinite/);
    expect(closedForms.infiniteMoment('sdf', 2, 'no-disaster')).toBeUndefined();
    expect(solve('meyerheim-2025', { set: { ...heavy, 'sdf.riskAversion': 6 } }).results.riskFreeRate.reason).toMatch(
      /infinite/,
    );
    expect(() => meyerheim({ ...heavy, 'sdf.tailAversion': 9 })).toThrow(NoSolution);
  });
});

describe('puts', () => {
  const formsOf = (set) =>
    resolveModel('meyerheim-2025', { set: { 'assets.equity': { type: 'levered', leverage: 3 }, ...set } }).sdf
      .closedForms;

  test('without disasters they follow Black and Scholes', () => {
    const forms = formsOf({
      'economy.disasters.probability': 0,
      sdf: { type: 'power', timePreference: 0.05, riskAversion: 0 },
      'assets.equity': { type: 'reduced-form', disasterExposure: 1, volatility: 0.2 },
    });
    expectClose(forms.putPrice(1, 1)([]), 0.05573526022, 1e-10);
  });

  test.each([[0.29], ['barro-2006'], ['oecd-consumption'], [POWER_LAW]])(
    'deep in the money they are a bond less a strip: %j',
    (sizes) => {
      const forms = formsOf({ 'economy.disasters.sizes': sizes, 'sdf.tailAversion': 1 });
      for (const years of [1, 3, 10]) {
        expectClose(forms.putPrice(years, 50)([]), 50 * forms.bondPrice(years)([]) - forms.stripPrice(years)([]), 1e-9);
      }
    },
  );

  test('Fourier inversion agrees with convolution', () => {
    const copies = Array.from({ length: 300 }, (_, k) => (k % 2 ? 0.2 : 0.4));
    for (const strike of [0.5, 1, 1.3]) {
      const put = (sizes) => formsOf({ 'economy.disasters.sizes': sizes }).putPrice(5, strike)([]);
      expectClose(put(copies), put([0.2, 0.4]), 1e-11);
    }
  });
});
