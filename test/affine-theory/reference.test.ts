import { readFileSync } from 'node:fs';
import { solve } from 'disaster-mc';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../expectations.js';
import { SIZES, value, values } from './scenarios.js';

const expected = JSON.parse(readFileSync(new URL('../reference/expected.json', import.meta.url), 'utf8'));

describe('a separate solver gives the same', () => {
  const commands = Object.keys(expected).filter((line) => /^solve (wachter|tsai|stochastic)/.test(line));
  test.each(commands)('%s', (line) => {
    const flags = [...line.matchAll(/--(\w+) (\S+)/g)].map(([, flag, given]) => [flag, given]);
    const { sample, method } = Object.fromEntries(flags);
    const at = Object.fromEntries(flags.filter(([flag]) => flag === 'at').map(([, given]) => given.split('=')));
    const names = Object.keys(expected[line]);
    values(line.split(' ')[1], names, { sample, method, at }).forEach((found, i) => {
      expectClose(found, expected[line][names[i]], 1e-8, names[i]);
    });
  });

  test.each([
    [0.0286, [70.22, 22.14, 4.42], [-6.7, 6.0, -5.6, -15.2], [4.91, 5.28]],
    [0.1, [54.78, 9.66, 11.14], [-9.1, 8.0, -7.0, -31.6], [12.67, 18.47]],
  ])("errors of both approximations with Barro's sizes, at an intensity of %d", (intensity, exact, errors, premia) => {
    const names = ['wealthConsumption', 'priceDividend', 'equityPremium.state', 'wealthConsumption.strips'];
    const by = (method) =>
      values('tsai-wachter-2017', names, { set: { [SIZES]: 'barro-2006' }, at: { intensity }, method });
    const [[wealth, price, premium], integration, logLinear] = ['exact', 'integration', 'log-linear'].map(by);
    const rounded = (numbers, digits) => numbers.map((number) => Number(number.toFixed(digits)));
    expect(rounded([wealth, price, 100 * premium], 2)).toEqual(exact);
    const ratios = [integration[0] / wealth, integration[3] / wealth, integration[1] / price, logLinear[1] / price];
    expect(
      rounded(
        ratios.map((ratio) => 100 * (ratio - 1)),
        1,
      ),
    ).toEqual(errors);
    expect(rounded([100 * integration[2], 100 * logLinear[2]], 2)).toEqual(premia);
  });

  test('values with two states', () => {
    const table = {
      wealthConsumption: 133.7939714,
      priceDividend: 115.5513418,
      'valueSlope.intensity': -2.281793171,
      'valueSlope.target': -9.29238546,
      riskFreeRate: 0.0278 - 0.02 * (0.6887393306 + 0.03022194964),
      'stripPrice(10)': Math.exp(0.1239415078 - 0.02 * (4.150062815 + 4.447200219)),
      'equityPremium.jump': 0.02123554899,
      'equityVolatility.diffusive': 0.1153337438,
    };
    for (const [name, number] of Object.entries(table)) expectClose(value('stochastic-mean', name), number, 1e-8, name);
    expectClose(value('stochastic-mean', 'priceDividend', { method: 'log-linear' }), 109.0854144, 1e-8);
  });

  test("moments of Wachter's intensity", () => {
    expectClose(value('wachter-2013', 'intensity.meanVolatility'), 0.011461741312, 1e-9);
    expectClose(value('wachter-2013', 'intensity.autocorrelation'), 0.92311634639, 1e-9);
    expect(value('wachter-2013', 'intensity.mean', { sample: 'no-disaster' })).toBeCloseTo(0.0242, 4);
  });
});

test.each([
  ['wachter-2013', {}, 'exact', true],
  ['wachter-2013', { method: 'integration' }, 'integration', true],
  ['wachter-2013', { method: 'log-linear' }, 'log-linear', false],
  ['tsai-wachter-2017', {}, 'exact', true],
  ['tsai-wachter-2017', { method: 'integration' }, 'integration', false],
  ['stochastic-mean', {}, 'integration', false],
  ['stochastic-mean', { set: { 'sdf.eis': 1 } }, 'exact', true],
])('%s with %j says that its method is %s, and whether that is exact', (scenario, options, name, exact) => {
  expect(solve(scenario, { ...options, results: [] }).method).toEqual({ name, exact });
});

test("with a constant intensity, the Hansen-Jagannathan bound is Poisson's under any sample", () => {
  const set = {
    'economy.disasters': { intensity: 0.02, sizes: 0.25 },
    sdf: { type: 'power', timePreference: 0.05, riskAversion: 3 },
  };
  const bound = Math.sqrt(Math.expm1((3 * 0.02) ** 2 + 0.02 * (0.75 ** -3 - 1) ** 2));
  expectClose(value('wachter-2013', 'hansenJagannathanBound', { set, sample: 'no-disaster' }), bound, 1e-10);
  expectClose(value('wachter-2013', 'disasterSize.mean', { set }), 0.25, 1e-14);
});
