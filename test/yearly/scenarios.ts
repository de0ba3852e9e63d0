import { NoSolution, solve } from 'disaster-mc';
import fc from 'fast-check';
import { expect } from 'vitest';
import { expectClose as expectWithin } from '../expectations.js';

export const SAMPLES = ['population', 'no-disaster', 'drop-disaster-years', 'disasters-off'] as const;

/** Values by result name; null where a result does not exist. */
export function values(scenario, options = {}): Record<string, number> {
  return Object.fromEntries(Object.entries(solve(scenario, options).results).map(([name, r]) => [name, r.value]));
}

export function valuesOrNone(scenario, options = {}) {
  try {
    return values(scenario, options);
  } catch (error) {
    if (error instanceof NoSolution) return undefined;
    throw error;
  }
}

/** Rates are small, so below 1 the tolerance is absolute. */
export function expectClose(actual, expected, tolerance = 1e-9, name = '') {
  expectWithin(actual, expected, tolerance, name, 1);
}

export const PRICES = [
  'riskFreeRate',
  'billRate',
  'priceDividend',
  'wealthConsumption',
  'equityPremium',
  'equityVolatility',
  'bondPrice(10)',
  'stripPrice(10)',
  'longYield',
];
export const RETURNS = ['billReturn.mean', 'equityReturn.mean', 'equityReturn.sd', 'excessReturn.mean', 'sdf.sd'];

export function expectSame(actual, expected, names = [...PRICES, ...RETURNS], tolerance = 1e-8) {
  for (const name of names) {
    expect(expected).toHaveProperty([name]);
    expectClose(actual[name], expected[name], tolerance, name);
  }
}

export function check(arbitraries, claim, numRuns = 40) {
  const property = fc.property(fc.record(arbitraries), (drawn) => void claim(drawn));
  fc.assert(property, { seed: 2025, numRuns });
}

/** Evenly spread, unlike fc.double, whose draws crowd around zero. */
export const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
export const oneOr = (limits, arbitrary) => fc.oneof(fc.constantFrom(...limits), arbitrary, arbitrary);

export const disasters = fc.record({
  probability: oneOr([0], between(0.001, 0.05)),
  sizes: fc.array(between(0.02, 0.45), { minLength: 1, maxLength: 4 }),
});

export const assets = fc.record({
  equity: fc.record({ leverage: between(0.5, 3) }),
  bill: fc.record({ defaultProbability: between(0, 1), lossShare: between(0, 1) }),
});

export const iidEconomies = fc.record({
  type: fc.constant('iid'),
  meanLogGrowth: between(0, 0.03),
  volatility: oneOr([0], between(0.005, 0.05)),
  disasters,
});

/** With zeros and tiny entries, so that reducible, periodic and nearly decomposable chains all come up. */
export const chains = fc.integer({ min: 1, max: 4 }).chain((size) => {
  const list = (item) => fc.array(item, { minLength: size, maxLength: size });
  const row = list(oneOr([0, 0, 1e-6], between(0.05, 1)))
    .filter((weights) => weights.some((weight) => weight > 0))
    .map((weights) => weights.map((weight) => weight / weights.reduce((a, b) => a + b)));
  return fc.record({
    type: fc.constant('chain'),
    states: list(between(-0.04, 0.06)).map((growth) => growth.map((g, i) => ({ name: `s${i}`, growth: g + i * 1e-5 }))),
    transitions: list(row),
    start: fc.constant('s0'),
    disasters: fc.tuple(disasters, row).map(([given, recovery]) => ({ ...given, recovery })),
  });
});

export const disappointments = fc.record({
  type: fc.constant('disappointment'),
  discountFactor: between(0.9, 0.995),
  riskAversion: oneOr([0, 1], between(0.1, 10)),
  eis: oneOr([1], fc.oneof(between(0.1, 0.9), between(1.1, 4))),
  disappointmentAversion: oneOr([0], between(0.01, 4)),
  disappointmentThreshold: oneOr([1], between(0.85, 0.999)),
});
