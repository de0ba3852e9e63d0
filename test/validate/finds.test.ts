// What `validate --random` has found, each at the right value.
import { solve } from 'disaster-mc';
import { price, simulate } from 'disaster-mc/simulate';
import { expect, test } from 'vitest';

const power = (riskAversion, timePreference = 0.02) => ({ type: 'power', timePreference, riskAversion });
const result = (scenario, name) => solve(scenario, { results: [name] }).results[name];
const diffusion = { drift: 0.0341, volatility: 0.0348 };

test.each([
  { type: 'gbm-max', ...diffusion, peakDecay: 0.01095 },
  { type: 'jump-diffusion', ...diffusion, disasters: { intensity: 0.03, sizes: [0.1, 0.3] } },
  { type: 'iid', meanLogGrowth: 0.0341, volatility: 0.0348, disasters: { probability: 0.03, sizes: [0.1, 0.3] } },
  {
    type: 'chain',
    states: [
      { name: 'a', growth: 0.033 },
      { name: 'b', growth: -0.006 },
    ],
    transitions: [
      [0.3, 0.7],
      [0.1, 0.9],
    ],
  },
])('under log utility with no impatience, wealth in $type is infinite, whatever the rounding', (economy) => {
  expect(result({ economy, sdf: power(1, 0) }, 'wealthConsumption')).toMatchObject({
    value: null,
    reason: expect.stringMatching(/infinite/),
  });
  expect(result({ economy, sdf: power(1, 1e-6) }, 'wealthConsumption').value / 1e6).toBeCloseTo(1, 5);
});

test('a riskless return has no Sharpe ratio, and says why', () => {
  const equity = { type: 'lognormal', drift: 0.01, volatility: 0 };
  const scenario = { economy: { type: 'gbm-max', ...diffusion }, sdf: power(1), assets: { equity } };
  expect(result(scenario, 'sharpeRatio').reason).toMatch(/never varies/);
});

test('a moment that overflows says so', () => {
  const economy = { type: 'jump-diffusion', ...diffusion, disasters: { intensity: 0.12, sizes: [0.05, 0.7] } };
  expect(result({ economy, sdf: power(4.48) }, 'sdf.kurtosis').reason).toMatch(/too large to hold/);
});

test('a premium says so when the SDF has no mean in a disaster', () => {
  const disasters = { intensity: 0.01, sizes: { powerLaw: { exponent: 3.85, minimum: 0.14 } } };
  const equity = { type: 'lognormal', drift: 0, volatility: 0.1 };
  const scenario = {
    economy: { type: 'jump-diffusion', ...diffusion, disasters },
    sdf: power(4.42),
    assets: { equity },
  };
  expect(result(scenario, 'stripPremium(0)').reason).toMatch(/infinite/);
});

test('a kurtosis that rounding would swamp is not given', () => {
  const kurtosis = (volatility) =>
    result({ economy: { type: 'gbm-max', drift: 0, volatility }, sdf: power(5.62) }, 'sdf.kurtosis');
  expect(kurtosis(1e-5).reason).toMatch(/varies too little/);
  expect(kurtosis(1e-3).value).toBeCloseTo(3, 2);
});

test('grids that fail do not agree on an s.d. of zero', () => {
  const disasters = { intensity: 0.0338, sizes: { values: [0.438, 0.296, 0.252], weights: [5, 40, 1] } };
  const economy = { type: 'gbm-max', drift: 0.0215, volatility: 1e-5, peakDecay: 0.01755, disasters };
  const sdf = { type: 'shortfall', timePreference: 0, riskAversion: 4.68, shortfallAversion: 0.99 };
  // Simulation gives 0.054.
  const { value } = result({ economy, sdf, simulation: { sample: 'no-disaster', years: 8 } }, 'billReturn.sd');
  expect(value ?? 0.054).toBeCloseTo(0.054, 2);
});

test('under shortfall aversion, importance sampling makes likelier the disasters that carry a price', async () => {
  const scenario = {
    economy: { type: 'gbm-max', drift: 0.02, volatility: 0.02, disasters: { intensity: 0.005, sizes: 0.7 } },
    sdf: { type: 'shortfall', timePreference: 0.2, riskAversion: 5.72, shortfallAversion: 0.99 },
    assets: { equity: { type: 'lognormal', drift: 0.027, volatility: 0.125, disasterExposure: 2.64 } },
  };
  const { results } = await price(scenario, { claims: ['strips'], maturities: [0.25], paths: 2000 });
  const { z, se } = results['stripPrice(0.25)'];
  expect(Math.abs(z)).toBeLessThan(4);
  expect(se).toBeLessThan(0.001);
});

test('a bill rate that bends at an intensity of 0 is biased by a monthly step, and right at a fine one', async () => {
  const scenario = {
    economy: {
      type: 'jump-diffusion',
      drift: -0.01,
      volatility: 0.0186,
      disasters: { intensity: { mean: 0.3, reversion: 0.2547, volatility: 0.6135 }, sizes: 0.444 },
    },
    sdf: { type: 'epstein-zin', timePreference: 0.0343, riskAversion: 5.78, eis: 1.072 },
    assets: { equity: { leverage: -1 }, bill: { defaultProbability: 1, lossShare: 0.4 } },
    simulation: { paths: 4096, years: 4 },
  };
  const sd = async (steps) =>
    (await simulate(scenario, { set: { 'simulation.stepsPerYear': steps } })).results['billReturn.sd'];
  expect((await sd(12)).z).toBeGreaterThan(8);
  const fine = await sd(768);
  expect(fine.se).toBeLessThan(0.001);
  expect(Math.abs(fine.z)).toBeLessThan(4);
});
