import { InputError, NoSolution, solve } from 'disaster-mc';
import { expect, test } from 'vitest';
import { expectClose } from '../expectations.js';
import { asAffine, INTENSITY, jumpDiffusion, SIZES, value, values } from './scenarios.js';

const solving = (source, options) => () => solve(source, { ...options, results: [] });

test.each([
  [
    'no real root',
    { [SIZES]: 'barro-2006' },
    /no real root, since \(reversion \+ timePreference\)² = 0.00846 is below/,
  ],
  [
    'too much patience',
    { 'sdf.eis': 2, 'sdf.riskAversion': 1.5, 'sdf.timePreference': 0.001 },
    /is 0.001, and must be above/,
  ],
  ['no impatience at an EIS of 1', { 'sdf.timePreference': 0 }, /must be above 0/],
  ['too heavy a tail', { [SIZES]: { powerLaw: { exponent: 1.5, minimum: 0.1 } } }, /heavy-tailed/],
])('infinite utility names its condition: %s', (_, set, condition) => {
  expect(solving('wachter-2013', { set })).toThrow(NoSolution);
  expect(solving('wachter-2013', { set })).toThrow(condition);
});

test.each(['exact', 'integration', 'log-linear'])(
  '%s refuses a model with no solution, though the approximation has one',
  (method) => {
    expect(solving('wachter-2013', { set: { 'sdf.eis': 0.99 }, method })).toThrow(/utility is infinite/);
  },
);

test('where only the approximation fails, the exact method is offered, and works', () => {
  const source = jumpDiffusion({
    reversion: 0.03,
    spread: 0.05,
    sizes: [0.02, 0.5],
    mean: 0.0167,
    riskAversion: 2,
    eis: 2,
    timePreference: 0.004,
  });
  expect(solving(source, { method: 'integration' })).toThrow(/utility is finite, but .* Use --method exact/);
  expectClose(...values(source, ['wealthConsumption', 'wealthConsumption.strips']), 1e-7);
});

test('wealth grows without bound as time preference nears its floor', () => {
  const wealth = (timePreference) => value(jumpDiffusion({ eis: 2, timePreference }), 'wealthConsumption');
  const floor = Number(/above ([\d.]+\d)/.exec(String(captured(() => wealth(0))))[1]);
  expect(wealth(floor + 2e-5)).toBeGreaterThan(3e4);
  expect(() => wealth(floor - 2e-5)).toThrow(NoSolution);
});

function captured(attempt) {
  try {
    return attempt();
  } catch (error) {
    return error.message;
  }
}

test('time preference may be negative where growth makes up for it', () => {
  const source = jumpDiffusion({ eis: 0.5, riskAversion: 1.5, timePreference: -0.002 });
  const [wealth, priced] = values(source, ['wealthConsumption', 'wealthConsumption.strips']);
  expect(wealth).toBeGreaterThan(0);
  expectClose(priced, wealth, 1e-7);
});

test("Wachter's long bond is infinite, and the rest is still reported", () => {
  const { results } = solve('wachter-2013', { maturities: [36, 50] });
  const infinite = { value: null, reason: 'the price is infinite beyond 36.1 years' };
  for (const name of ['bondPrice(50)', 'consolPrice', 'longYield']) expect(results[name]).toEqual(infinite);
  for (const name of ['bondPrice(36)', 'stripPrice(50)', 'priceDividend'])
    expect(results[name].value).toBeGreaterThan(0);
  expect(results.stripExplosionMaturity.reason).toBe('the price is finite at every maturity');
});

test('with several states a bond explodes when it does with one', () => {
  const p = { eis: 1, reversion: 0.09, spread: 0.075 };
  const [one, several] = [jumpDiffusion(p), asAffine(p, { idleState: true })].map((s) =>
    value(s, 'bondExplosionMaturity'),
  );
  expectClose(several, one, 1e-7);
});

test('rounding does not explode the consumption claim at an EIS of 1', () => {
  for (const volatility of [0.066, 0.067, 0.068, 0.069, 0.0693]) {
    const set = { 'assets.equity.leverage': 1, [`${INTENSITY}.volatility`]: volatility };
    expectClose(value('wachter-2013', 'priceDividend', { set }), 1 / 0.012, 1e-12);
  }
});

test.each(['exact', 'integration', 'log-linear'])(
  '%s gives no price to dividends that outgrow their discounting',
  (method) => {
    const [price, rate] = values(jumpDiffusion({ dividendDrift: 0.2 }), ['priceDividend', 'riskFreeRate'], { method });
    expect(price).toMatch(/the price is infinite: .* grows [\d.]+% a year/);
    expect(rate).toBeTypeOf('number');
  },
);

test('power utility warns where utility is infinite, and still prices', () => {
  const { warnings, results } = solve(jumpDiffusion({ power: true, timePreference: -0.05 }), {
    results: ['bondPrice(1)'],
  });
  expect(warnings).toEqual([expect.stringMatching(/Utility and wealth are infinite/)]);
  expect(results['bondPrice(1)'].value).toBeGreaterThan(0);
});

test('power-law sizes lose each result at the exponent where its moment diverges', () => {
  const at = (exponent, name) =>
    value(jumpDiffusion({ power: true, sizes: { powerLaw: { exponent, minimum: 0.1 } } }), name);
  expect(at(2.9, 'riskFreeRate')).toMatch(/infinite/);
  expect(at(2.9, 'stripPrice(1)')).toBeTypeOf('number');
  expect(at(5.9, 'sdf.mean')).toBeTypeOf('number');
  expect(at(5.9, 'sdf.sd')).toMatch(/the variance of sdf is infinite/);
  expect(at(9, 'sdf.sd')).toBeTypeOf('number');
});

test('returns from the log-linear price have no mean', () => {
  expect(value('wachter-2013', 'equityReturn.mean', { method: 'log-linear' })).toMatch(/infinite: the log-linear/);
});

test('the exact method reaches states far beyond the stationary law', () => {
  const names = ['wealthConsumption', 'wealthConsumption.strips'];
  expectClose(...values('tsai-wachter-2017', names, { at: { intensity: 500 } }), 1e-6);
});

test('the exact method is refused for several states, with the cure', () => {
  expect(solving('stochastic-mean', { method: 'exact' })).toThrow(InputError);
  expect(solving('stochastic-mean', { method: 'exact' })).toThrow(/Use integration/);
});

test.each([
  ['risk-neutral', jumpDiffusion({ riskAversion: 0, power: true })],
  ['riskless', jumpDiffusion({ volatility: 0, intensity: 0 })],
  ['dying', jumpDiffusion({ mean: 0 })],
  ['quickly reverting', jumpDiffusion({ reversion: 20, spread: 1 })],
  ['wild', jumpDiffusion({ reversion: 0.1, mean: 0.1, spread: 0.5, sizes: 0.01 })],
])('no result is undefined in an extreme economy: %s', (_, source) => {
  const { results } = solve(source, { sample: 'no-disaster', years: 100_000 });
  expect(Object.entries(results).filter(([, { reason }]) => /undefined|resolve/.test(reason ?? ''))).toEqual([]);
});

test('a ruinous disaster defeats the exact solver, which says so and gives no number', () => {
  expect(solving(jumpDiffusion({ sizes: [0.999999] }))).toThrow(/could not resolve utility/);
});
