import { solve } from 'disaster-mc';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose } from '../expectations.js';
import { asAffine, BASE, jumpDiffusion, SAMPLES, value, values } from './scenarios.js';

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
/** Utility and equity are finite throughout these ranges. */
const economies = fc.record({
  mean: between(0.005, 0.04),
  reversion: between(0.15, 1.5),
  spread: between(0.005, 0.07),
  timePreference: between(0.035, 0.06),
  riskAversion: fc.oneof(fc.constant(1), between(0.5, 3.5)),
  eis: fc.oneof(fc.constant(1), between(0.7, 2.5)),
  leverage: between(1, 3),
  dividendDrift: between(-0.01, 0.02),
});
const holds = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 2017, numRuns });
const average = (f) => BASE.sizes.reduce((sum, size) => sum + f(1 - size), 0) / BASE.sizes.length;

/** A function's value and two derivatives, by differences of fourth order. */
function derivatives(f, x, step) {
  const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((k) => f(x + k * step));
  return [c, (a - 8 * b + 8 * d - e) / (12 * step), (-a + 16 * b - 30 * c + 16 * d - e) / (12 * step * step)];
}

test('the exact wealth-consumption ratio solves the Hamilton-Jacobi-Bellman equation', () => {
  holds(
    8,
    economies.filter(({ eis }) => Math.abs(eis - 1) > 0.05),
    between(0.01, 0.3),
    (p, x) => {
      const [share, power] = [1 - 1 / p.eis, 1 - p.riskAversion];
      const logValue = (intensity) =>
        Math.log(p.timePreference * value(jumpDiffusion(p), 'wealthConsumption', { at: { intensity } })) / share;
      const [v, slope, bend] = derivatives(logValue, x, 0.002);
      const residual =
        (p.timePreference * Math.expm1(-share * v)) / share +
        BASE.drift -
        (p.riskAversion * BASE.volatility ** 2) / 2 +
        p.reversion * (p.mean - x) * slope +
        (p.spread ** 2 * x * (bend + power * slope ** 2)) / 2 +
        x * average((left) => (power === 0 ? Math.log(left) : (left ** power - 1) / power));
      expect(Math.abs(residual)).toBeLessThan(1e-8);
    },
  );
});

test.each(['exact', 'integration'])(
  'under %s, equity is expected to earn the risk-free rate and its premium',
  (method) => {
    holds(8, economies, between(0.01, 0.3), (p, x) => {
      const at = (name) => (intensity) => value(jumpDiffusion(p), name, { method, at: { intensity } });
      const [price, slope, bend] = derivatives(at('priceDividend'), x, 0.001);
      const gain = (1 + p.reversion * (p.mean - x) * slope + (p.spread ** 2 * x * bend) / 2) / price;
      const expected = p.dividendDrift + gain + x * average((left) => left ** p.leverage - 1);
      expect(Math.abs(expected - at('riskFreeRate')(x) - at('equityPremium')(x))).toBeLessThan(1e-8);
    });
  },
);

test.each([1, 1.5])('so it is when jumps move the state, at an EIS of %d', (eis) => {
  const at = (name) => (intensity) => value('self-exciting', name, { set: { 'sdf.eis': eis }, at: { intensity } });
  const x = 0.04;
  const [price, slope, bend] = derivatives(at('priceDividend'), x, 0.001);
  const jumps = [
    [0.6 * x, -0.15, 0.04],
    [0.3 * x, -0.3, 0.06],
    [0.1 * x, -0.5, 0.08],
    [0.1, 0, 0.03],
  ].map(([rate, fall, rise]) => [rate, (Math.exp(2.6 * fall) * at('priceDividend')(x + rise)) / price - 1]);
  const overJumps = (power) => jumps.reduce((sum, [rate, change]) => sum + rate * change ** power, 0);
  const expected = 0.045 + (1 + (0.003 - 0.25 * x) * slope + (0.0025 * x * bend) / 2) / price + overJumps(1);
  expect(at('riskFreeRate')(x) + at('equityPremium')(x)).toBeCloseTo(expected, 8);
  const variance = 2.6 ** 2 * 0.0004 + 0.0025 * x * (slope / price) ** 2 + overJumps(2);
  expect(at('equityVolatility')(x) ** 2).toBeCloseTo(variance, 8);
});

test('wealth is the price of consumption', () => {
  holds(30, economies, between(0, 0.5), (p, intensity) => {
    const names = ['wealthConsumption', 'wealthConsumption.strips'];
    const [fromUtility, priced] = values(jumpDiffusion(p), names, { at: { intensity } });
    expectClose(priced, fromUtility, 1e-7);
  });
});

test("the discount factor's yearly mean is the one-year bond's mean price", () => {
  holds(6, economies, (p) => expectClose(...values(jumpDiffusion(p), ['sdf.mean', 'bondPrice(1).mean']), 1e-8));
});

test('both forms of the prices of risk give equity the same premium between jumps', () => {
  const x = 0.05;
  const at = (name) => (intensity) => value(jumpDiffusion(), name, { at: { intensity } });
  const loading = (name) => derivatives((y) => Math.log(at(name)(y)), x, 0.001)[1] * BASE.spread * Math.sqrt(x);
  const [equity, wealth, own] = [loading('priceDividend'), loading('wealthConsumption'), BASE.volatility];
  const onWealth = (BASE.leverage * own * own + equity * wealth) / Math.hypot(own, wealth);
  const premium = at('equityPremium.consumption')(x) + at('equityPremium.state')(x);
  const price = (name) => at(`riskPrice.${name}`)(x);
  expectClose(price('ccapm.consumption') * BASE.leverage * own + price('ccapm.intensity') * equity, premium, 1e-7);
  expectClose(price('icapm.wealth') * onWealth + price('icapm.intensity') * equity, premium, 1e-7);
});

test('an exact bond yield tends to the risk-free rate and to the long yield', () => {
  const names = ['riskFreeRate', 'bondYield(0.00001)', 'longYield', 'bondYield(500)', 'bondYield(1000)'];
  const [rate, short, long, far, further] = values(jumpDiffusion(), names);
  expect(short).toBeCloseTo(rate, 7);
  expect(2 * further - far).toBeCloseTo(long, 8);
});

test.each(SAMPLES)('the economy written as affine has the same closed forms under %s', (sample) => {
  const [one, other] = [jumpDiffusion(), asAffine()].map((source) => solve(source, { sample, years: 20 }).results);
  const shared = Object.keys(one).filter((name) => name in other);
  expect(shared).toEqual(
    expect.arrayContaining(['sharpeRatio', 'consumptionGrowth.sd', 'dividendGrowth.sd', 'intensity.sd']),
  );
  // Higher moments are small differences of large ones.
  for (const name of shared) {
    if (one[name].value === null) expect(other[name].value, name).toBeNull();
    else expectClose(other[name].value, one[name].value, /skew|kurt|auto/.test(name) ? 1e-5 : 1e-10, name, 1e-9);
  }
});

test('integrating the Riccati equations of several states gives the closed forms of one', () => {
  const names = ['priceDividend', 'equityPremium', 'billRate', 'bondPrice(30)', 'stripPrice(700)', 'longYield'];
  const moments = ['billReturn.mean', 'billReturn.sd', 'sdf.mean', 'sdf.sd'];
  const samples = fc.constantFrom('population', 'drop-disaster-years', 'disasters-off');
  holds(8, economies, fc.constantFrom('integration', 'log-linear'), samples, (p, method, sample) => {
    const [one, several] = [jumpDiffusion(p), asAffine(p, { idleState: true })].map((source) =>
      values(source, [...names, ...moments], { method, sample }),
    );
    for (const [i, name] of names.entries()) expectClose(several[i], one[i], 1e-10, name);
    for (const [i, name] of moments.entries())
      expect(several[names.length + i], name).toBeCloseTo(one[names.length + i], 9);
  });
});

const CONTINUOUS = [
  'priceDividend',
  'riskFreeRate',
  'equityPremium',
  'bondPrice(10)',
  'wealthConsumption',
  'excessReturn.sd',
];

test.each([
  ['an EIS of 1, from above', { eis: 1 }, { eis: 1 + 1e-9 }],
  ['an EIS of 1, from below', { eis: 1 }, { eis: 1 - 1e-9 }],
  ['a risk aversion of 1', { riskAversion: 1 }, { riskAversion: 1 + 1e-9 }],
  ['log utility', { riskAversion: 1, power: true }, { riskAversion: 1 + 1e-9, eis: 1 + 1e-9 }],
  ['power utility', { power: true }, { eis: 1 / 3 + 1e-9 }],
  ['a constant intensity', { intensity: BASE.mean }, { spread: 1e-6 }],
  ['an intensity with no volatility', { intensity: BASE.mean }, { spread: 0 }],
  ['no disasters', { intensity: 0, dividendDrift: 0.01 }, { mean: 1e-13, spread: 1e-7, dividendDrift: 0.01 }],
])('results are continuous through %s', (_, limit, near) => {
  for (const method of ['exact', 'integration']) {
    const [at, beside] = [limit, near].map((p) => values(jumpDiffusion(p), CONTINUOUS, { method }));
    // Near power utility, the approximate value function gives an approximate wealth.
    const checked = CONTINUOUS.filter(
      (name) => !(limit.power && method === 'integration' && name === 'wealthConsumption'),
    );
    for (const name of checked) expectClose(beside[CONTINUOUS.indexOf(name)], at[CONTINUOUS.indexOf(name)], 1e-6, name);
  }
});

test("a constant intensity gives Gordon's price under every method", () => {
  const { timePreference, riskAversion: g, drift, volatility, leverage, dividendDrift, mean } = BASE;
  const payout =
    timePreference +
    g * drift -
    ((g * (g + 1)) / 2 - g * leverage) * volatility ** 2 -
    dividendDrift -
    mean * average((left) => left ** (leverage - g) - 1);
  for (const method of ['exact', 'integration', 'log-linear']) {
    expectClose(value(jumpDiffusion({ power: true, intensity: mean }), 'priceDividend', { method }), 1 / payout, 1e-12);
  }
});
