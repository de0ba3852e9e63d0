import { solve } from 'disaster-mc';
import fc from 'fast-check';
import { closedForm } from '#dist/src/scenario/closed-forms.js';
import { resolveModel } from '#dist/src/scenario/model.js';

export const PAPER = 'guasoni-huberman-2015';

/** Mild enough that fourth moments of the discount factor are well estimated, with every feature switched on. */
export const DISASTERS = {
  'economy.disasters': { intensity: 0.06, sizes: { values: [0.08, 0.2], weights: [2, 1] } },
  'economy.peakDecay': 0.004,
  'sdf.timePreference': 0.03,
  'assets.equity.disasterExposure': 1.5,
  'assets.bill': { defaultProbability: 0.4, lossShare: 0.7 },
};
export const POWER_LAW = {
  ...DISASTERS,
  'economy.disasters': { intensity: 0.04, sizes: { powerLaw: { exponent: 9, minimum: 0.1 } } },
};

export function modelOf(set = {}, overrides = {}) {
  return resolveModel(PAPER, { set, ...overrides });
}

/** One closed form at a time, by its result name. */
export function formulasOf(set = {}, overrides = {}) {
  const model = modelOf(set, overrides);
  return (name, peakRatio = 1) => closedForm(model, name, { peakRatio })();
}

export async function resultsOf(set = {}, options = {}) {
  return (await solve(PAPER, { set, ...options })).results;
}

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);

/** Economies with finite prices and a stationary law, on both sides of a risk aversion of 1. */
export function economies(withDisasters) {
  return fc.record({
    'economy.drift': between(0.015, 0.03),
    'economy.volatility': between(0.01, 0.06),
    'economy.peakDecay': fc.oneof(fc.constant(0), between(0, 0.02)),
    'sdf.timePreference': between(0.07, 0.1),
    'sdf.riskAversion': between(0.3, 4),
    'sdf.shortfallAversion': between(0, 0.9),
    'assets.equity.correlation': between(-1, 1),
    ...(withDisasters && {
      'economy.disasters': fc.record({
        intensity: between(0.001, 0.03),
        sizes: fc.array(between(0.02, 0.25), { minLength: 1, maxLength: 3 }),
      }),
      'assets.equity.disasterExposure': between(0, 2),
    }),
  });
}
