import { readFileSync } from 'node:fs';
import { NoSolution, solve } from 'disaster-mc';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '#dist/src/results.js';
import { resolveModel } from '#dist/src/scenario/model.js';
import { disappointment } from '#dist/src/sdfs/disappointment/index.js';
import {
  assets,
  between,
  chains,
  check,
  disappointments,
  disasters,
  expectClose,
  expectSame,
  SAMPLES,
  values,
  valuesOrNone,
} from './scenarios.ts';
import { iteratedWealth } from './value-iteration.ts';

const reference = JSON.parse(readFileSync(new URL('../reference/expected.json', import.meta.url), 'utf8'));
const dolmas = (set = {}, options = {}) => values('dolmas-2015', { set, ...options });
const exists = (set) => valuesOrNone('dolmas-2015', { set, results: ['riskFreeRate'] }) !== undefined;
const TABLE_2 = {
  'economy.disasters': { probability: 0.025, sizes: 0.25 },
  'assets.bill.defaultProbability': 0,
  'sdf.riskAversion': 5,
  'sdf.eis': 0.2,
  'sdf.disappointmentAversion': 0,
};

describe("Dolmas's economy", () => {
  test('matches a separate solver', () => {
    const found = dolmas();
    for (const [name, value] of Object.entries(reference['solve dolmas-2015']))
      expectClose(found[name], value, 1e-8, name);
  });

  test('gives Table 2, and the moments with disasters in the sample', () => {
    const table = {
      'billReturn.mean': 0.017211794717,
      'equityReturn.mean': 0.106742354706,
      'equityReturn.sd': 0.127421870436,
    };
    expectSame(dolmas(TABLE_2), table, Object.keys(table));
    const population = dolmas({}, { sample: 'population' });
    expect(population['equityReturn.mean']).toBeCloseTo(0.0853, 4);
    expect(population['equityReturn.sd']).toBeCloseTo(0.1785, 4);
  });

  test('utility ends at a sharp edge, and 1,197 of the 1,581 points of his grid lie beyond it', () => {
    expect([0.5528, 0.553].map((theta) => exists({ 'sdf.disappointmentAversion': theta }))).toEqual([true, false]);
    expect([0.6248, 0.625].map((theta) => exists({ ...TABLE_2, 'sdf.disappointmentAversion': theta }))).toEqual([
      true,
      false,
    ]);
    const model = resolveModel('dolmas-2015');
    let missing = 0;
    for (let theta = 0; theta <= 30; theta++) {
      for (let alpha = 0; alpha <= 50; alpha++) {
        const sdf = { ...model.scenario.sdf, disappointmentAversion: theta / 10, riskAversion: alpha / 10 };
        const { reason } = evaluate(() =>
          disappointment.create(sdf, model.economy, model).closedForms.atState.billRate([0]),
        );
        if (reason?.includes('no finite utility')) missing++;
      }
    }
    expect(missing).toBe(1197);
    expect(() => dolmas({ 'sdf.disappointmentAversion': 2 })).toThrow(/no finite utility.*must be below 1/);
  });

  test('prices jump where an outcome stops disappointing', () => {
    const at = (theta) =>
      dolmas({ 'sdf.eis': 1, 'sdf.riskAversion': 4, 'sdf.disappointmentAversion': theta }, { at: { state: 'high' } });
    const [before, after] = [at(0.69255), at(0.69256)];
    expect([before['disappoints(low)'], after['disappoints(low)']]).toEqual([1, 0]);
    expect(before['billReturn.mean']).toBeCloseTo(-0.00419, 5);
    expect(after['billReturn.mean']).toBeCloseTo(-0.00767, 5);
    const calm = {
      ...TABLE_2,
      'economy.disasters': { probability: 0, sizes: 0.25 },
      'sdf.disappointmentAversion': 2.44,
    };
    expect(dolmas({ ...calm, 'sdf.disappointmentThreshold': 0.973767 })['billReturn.mean']).toBeCloseTo(0.0826, 4);
    expect(dolmas({ ...calm, 'sdf.disappointmentThreshold': 0.973769 })['billReturn.mean']).toBeCloseTo(0.0726, 4);
  });

  test('state prices add up to the bond, and those of each size to that of a disaster', () => {
    const found = dolmas();
    expectClose(
      found['statePrice(low)'] + found['statePrice(high)'] + found['statePrice(disaster)'],
      found['bondPrice(1)'],
    );
    const bySize = Object.entries(found).filter(([name]) => /^statePrice\(disaster:[\d.]+\)$/.test(name));
    expectClose(
      bySize.reduce((sum, [, price]) => sum + price, 0),
      found['statePrice(disaster)'],
    );
  });

  test('disappointment turns a 1% chance into 3.88%', () => {
    const economy = {
      type: 'chain',
      states: [{ name: 'calm', growth: 0.02 }],
      transitions: [[1]],
      disasters: { probability: 0.01, sizes: 0.3 },
    };
    const found = dolmas({ economy, 'sdf.eis': 1, 'sdf.disappointmentAversion': 3 });
    expectClose(found['disasterProbability.distorted'], 0.04 / 1.03);
  });

  test('equity can be infinite where utility is not', () => {
    const { results } = solve('mehra-prescott-1985', {
      set: { 'sdf.riskAversion': 1, 'sdf.discountFactor': 0.97, 'assets.equity.leverage': 3 },
    });
    expect(results.priceDividend.reason).toMatch(/infinite/);
    expectClose(results.wealthConsumption.value, 0.97 / 0.03);
  });

  test("Mehra and Prescott's premium is under 0.4%", () => {
    const found = values('mehra-prescott-1985');
    expectSame(found, { 'grossGrowth.mean': 1.018, 'grossGrowth.sd': 0.036, 'grossGrowth.autocorrelation': -0.14 }, [
      'grossGrowth.mean',
      'grossGrowth.sd',
      'grossGrowth.autocorrelation',
    ]);
    expect(found['excessReturn.mean']).toBeGreaterThan(0.002);
    expect(found['excessReturn.mean']).toBeLessThan(0.004);
  });
});

describe('on any chain', () => {
  const cases = { economy: chains, sdf: disappointments, assets };

  test('wealth priced by the discount factor is the wealth that plain iteration on utility finds', () => {
    check(
      { economy: chains, sdf: disappointments },
      ({ economy, sdf }) => {
        const found = valuesOrNone({ economy, sdf }, { results: ['wealthConsumption'] })?.wealthConsumption;
        if (sdf.eis === 1) return expectClose(found, sdf.discountFactor / (1 - sdf.discountFactor));
        const iterated = (years) => iteratedWealth(economy, sdf, years);
        // A series that diverges grows at least in proportion to its length.
        if (found === undefined)
          return expect(Math.max(...iterated(2000))).toBeGreaterThan(Math.min(1e11, 1.5 * Math.max(...iterated(1000))));
        fc.pre(found < 100);
        expectClose(iterated(3000)[0], found, 1e-7);
      },
      60,
    );
  });

  test('splitting each size into two changes nothing', () => {
    check(
      cases,
      (scenario) => {
        const found = valuesOrNone(scenario);
        fc.pre(found !== undefined);
        const { sizes } = scenario.economy.disasters;
        expectSame(
          values(scenario, { set: { 'economy.disasters.sizes': [...sizes, ...sizes] } }),
          found,
          undefined,
          1e-7,
        );
      },
      25,
    );
  });

  test('Epstein-Zin with an EIS of 1/riskAversion is power utility, which is the tilt of zero', () => {
    check(
      { economy: chains, assets, riskAversion: between(0.5, 4) },
      ({ riskAversion, ...scenario }) => {
        const under = (sdf) => valuesOrNone({ ...scenario, sdf: { timePreference: 0.08, riskAversion, ...sdf } });
        const power = under({ type: 'power' });
        const recursive = under({ type: 'epstein-zin', eis: 1 / riskAversion });
        expect(recursive === undefined).toBe(power.wealthConsumption === null);
        if (recursive) expectSame(recursive, power);
        expectSame(under({ type: 'entropic-tilt', tailAversion: 0 }), power);
      },
      25,
    );
  });

  test('the yield curve tends to the long yield', () => {
    check({ economy: chains }, ({ economy }) => {
      const scenario = { economy, sdf: { type: 'power', timePreference: 0.02, riskAversion: 2 } };
      const found = values(scenario, { results: ['longYield', 'bondYield(2000)'] });
      expectClose(found['bondYield(2000)'], found.longYield, 0.015);
    });
    const { longYield, ...bonds } = dolmas({}, { results: ['longYield', 'bondPrice(200)', 'bondPrice(201)'] });
    expectClose(Math.log(bonds['bondPrice(200)'] / bonds['bondPrice(201)']), longYield, 1e-12);
  });

  test('a disaster size of no weight, or of no probability, changes nothing', () => {
    check(
      { sizes: disasters.map(({ sizes }) => sizes) },
      ({ sizes }) => {
        const under = (given) => dolmas({ 'economy.disasters': given });
        expectSame(under({ probability: 0, sizes }), under({ probability: 0, sizes: 0.9 }));
        expectSame(
          under({ probability: 0.01, sizes: { values: [0.2, ...sizes], weights: [1, ...sizes.map(() => 0)] } }),
          under({ probability: 0.01, sizes: 0.2 }),
        );
      },
      5,
    );
  });
});

describe('limits', () => {
  test.each([
    { type: 'epstein-zin', eis: 1.5, riskAversion: 6, timePreference: 0.02 },
    { type: 'epstein-zin', eis: 0.5, riskAversion: 1, timePreference: -0.002 },
    { type: 'entropic-tilt', tailAversion: 4, riskAversion: 2, timePreference: 0.02 },
  ])('identical rows are the iid economy: %j', (sdf) => {
    const states = [
      { name: 'up', growth: 0.02 },
      { name: 'down', growth: 1.02 * 0.7 - 1 },
    ];
    const chain = {
      type: 'chain',
      states,
      transitions: [
        [0.98, 0.02],
        [0.98, 0.02],
      ],
    };
    const iid = {
      type: 'iid',
      meanLogGrowth: Math.log(1.02),
      volatility: 0,
      disasters: { probability: 0.02, sizes: 0.3 },
    };
    const found = values({ economy: chain, sdf });
    expectSame(found, values({ economy: iid, sdf }));
    expect(found['priceDividend.sd']).toBe(0);
  });

  test.each(['sdf.riskAversion', 'sdf.eis'])('prices are smooth through %s = 1', (path) => {
    const base = { 'sdf.eis': 0.5, 'sdf.disappointmentThreshold': 0.98 };
    for (const beside of [1 - 1e-11, 1 + 1e-11])
      expectSame(dolmas({ ...base, [path]: beside }), dolmas({ ...base, [path]: 1 }));
  });

  test('a risk aversion whose powers overflow, and a discount factor next to 1, still price wealth', () => {
    for (const [riskAversion, discountFactor] of [
      [2000, 0.97],
      [3, 0.999999],
    ]) {
      const found = dolmas({ 'sdf.eis': 1, 'sdf.riskAversion': riskAversion, 'sdf.discountFactor': discountFactor });
      expectClose(found.wealthConsumption, discountFactor / (1 - discountFactor), 1e-7);
    }
  });

  test('the three samples without disasters differ only where recovery is not stationary', () => {
    const means = (set) => SAMPLES.slice(1).map((sample) => dolmas(set, { sample })['state.mean'].toFixed(10));
    expect(new Set(means({})).size).toBe(1);
    expect(new Set(means({ 'economy.disasters.recovery': [1, 0] })).size).toBe(3);
  });

  test.each([1, 2.9])('a continuous law gives what its quantiles give, at a risk aversion of %d', (riskAversion) => {
    const sizes = Array.from({ length: 4000 }, (_, k) => 1 - 0.99 * ((k + 0.5) / 4000) ** (1 / 20));
    const set = {
      'sdf.riskAversion': riskAversion,
      'sdf.eis': 0.5,
      'sdf.disappointmentThreshold': 0.95,
      'simulation.sample': 'population',
    };
    const exact = dolmas({ ...set, 'economy.disasters.sizes': { powerLaw: { exponent: 20, minimum: 0.01 } } });
    expect(exact['disappoints(disaster)']).toBeLessThan(0.9);
    expectSame(dolmas({ ...set, 'economy.disasters.sizes': sizes }), exact, undefined, 1e-4);
  });

  test('a tail too heavy for utility is refused', () => {
    expect(() => dolmas({ 'economy.disasters.sizes': { powerLaw: { exponent: 1.5, minimum: 0.1 } } })).toThrow(
      NoSolution,
    );
  });

  test('1,000 states solve', () => {
    const states = Array.from({ length: 1000 }, (_, i) => ({ name: `s${i}`, growth: -0.02 + i * 8e-5 }));
    const transitions = states.map(() => new Array(1000).fill(0));
    transitions.forEach((row, i) => {
      row[Math.max(i - 1, 0)] += 0.5;
      row[Math.min(i + 1, 999)] += 0.5;
    });
    const sdf = { type: 'disappointment', discountFactor: 0.95, eis: 1, riskAversion: 3, disappointmentAversion: 0.5 };
    const found = values(
      { economy: { type: 'chain', states, transitions }, sdf },
      { results: ['wealthConsumption', 'state.mean'] },
    );
    expectClose(found.wealthConsumption, 19);
    expectClose(found['state.mean'], 499.5);
  });
});
