import { readFileSync } from 'node:fs';
import { defineSdf, show, solve } from 'disaster-mc';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { scenarioSchema } from '#dist/src/scenario/json-schema.js';

/** Wachter's intensity is Gamma with this shape and scale in the long run. */
const SHAPE = (2 * 0.08 * 0.0355) / 0.067 ** 2;
const SCALE = 0.067 ** 2 / (2 * 0.08);

/** Solves Wachter's economy under an SDF whose closed forms are these. */
function solveWith(closedForms, options = {}) {
  const plugin = defineSdf({ name: 'mine', parameters: {}, create: () => ({ logIncrement() {}, closedForms }) });
  return solve('wachter-2013', { set: { sdf: { type: 'mine' } }, plugins: [plugin], ...options }).results;
}

test('averages over the stationary law match the Gamma law, and one that diverges is null', () => {
  const growing = (rate) => ({ atState: { f: ([intensity]) => Math.exp((rate * intensity) / SCALE) } });
  const near = solveWith(growing(0.6));
  expect(near['f.mean'].value).toBeCloseTo(0.4 ** -SHAPE, 7);
  expect(near['f.sd']).toEqual({ value: null, reason: expect.stringContaining('variance diverges') });
  expect(solveWith(growing(0.2))['f.sd'].value).toBeCloseTo(Math.sqrt(0.6 ** -SHAPE - 0.8 ** (-2 * SHAPE)), 9);
  expect(solveWith(growing(1))['f.mean'].value).toBeNull();
});

test("an SDF's own moments win over the quadrature, and give the Sharpe ratio", () => {
  const results = solveWith({
    atState: { priceDividend: () => 20, billRate: () => 0.01 },
    ofModel: { 'billRate.mean': () => 0.02 },
    moments: () => ({ 'priceDividend.mean': () => 30, 'excessReturn.mean': () => 0.06, 'excessReturn.sd': () => 0.2 }),
  });
  expect(['billRate.mean', 'priceDividend.mean', 'sharpeRatio'].map((name) => results[name].value)).toEqual([
    0.02, 30, 0.3,
  ]);
});

test("the population's P/D is not passed off as that of a sample with no disaster", () => {
  const forms = { atState: { priceDividend: ([intensity]) => 1 / (0.01 + intensity) } };
  expect(solveWith(forms)['priceDividend.mean'].value).toBeGreaterThan(0);
  expect(solveWith(forms, { sample: 'no-disaster' })).not.toHaveProperty(['priceDividend.mean']);
});

test('named results are computed alone, at any maturity', () => {
  const forms = {
    atState: { billRate: () => expect.unreachable() },
    bondPrice: (maturity) => (state) => Math.exp(-state[0] * maturity),
  };
  const results = solveWith(forms, { results: ['BondYield(1/8).mean', 'longYield'] });
  expect(Object.keys(results)).toEqual(['bondYield(0.125).mean', 'longYield']);
  expect(results['bondYield(0.125).mean'].value).toBeCloseTo(0.0355, 10);
  expect(results.longYield.value).toBeNull();
  expect(() => solveWith(forms, { results: ['sharpRatio'] })).toThrow('Did you mean sharpeRatio?');
});

test('a yearly economy has no price for part of a year, and the rest is still reported', () => {
  const { results } = solve('meyerheim-2025', { maturities: [0.25, 1] });
  expect(results['bondPrice(0.25)']).toEqual({ value: null, reason: 'a yearly economy prices whole years only' });
  expect(results['bondPrice(1)'].value * (1 + results.riskFreeRate.value)).toBeCloseTo(1, 12);
});

test('the state used is reported, and one that is impossible is refused', () => {
  const at = (name, state) => solve(name, { at: state, results: [] }).at;
  expect(at('wachter-2013')).toEqual({ intensity: 0.0355 });
  expect(at('wachter-2013', { Intensity: '10%' })).toEqual({ intensity: 0.1 });
  expect(at('dolmas-2015', { state: 'HIGH' })).toEqual(at('dolmas-2015', { state: 1 }));
  expect(() => at('wachter-2013', { intensity: -1 })).toThrow('--at intensity: must be at least 0');
  expect(() => at('dolmas-2015', { state: 'hihg' })).toThrow('high');
  expect(() => at('meyerheim-2025', { intensity: 1 })).toThrow('It has none');
});

test('a pair with no meaning is refused, naming the pairs that work', () => {
  const set = { 'sdf.type': 'shortfall', 'sdf.shortfallAversion': 0.5 };
  expect(() => solve('wachter-2013', { set })).toThrow(
    /works with gbm-max, and jump-diffusion works with power or eps/,
  );
});

test('a method that the model lacks is refused', () => {
  expect(() => solve('dolmas-2015', { method: 'log-linear' })).toThrow(/^--method: .*Use exact/);
});

test.each([
  ['plain defaults', { timePreference: 0.02, habit: 0.5 }],
  ['a zod schema', z.object({ timePreference: z.number(), habit: z.number().default(0.5) })],
])("a plug-in's parameters may be %s", (_, parameters) => {
  const plugins = [{ name: 'mine', parameters, create: () => ({ logIncrement() {} }) }];
  const { sdf } = show('dolmas-2015', { plugins, set: { 'sdf.type': 'mine' } }).scenario;
  expect(sdf).toEqual({ type: 'mine', timePreference: -Math.log(0.97), habit: 0.5 });
  expect(() => show('dolmas-2015', { plugins, set: { 'sdf.type': 'mine', 'sdf.habbit': 1 } })).toThrow('mean habit?');
});

test('the shipped JSON Schema is current: write it again with `disaster-mc show --schema`', () => {
  expect(JSON.parse(readFileSync('scenarios/scenario.schema.json', 'utf8'))).toEqual(scenarioSchema());
});
