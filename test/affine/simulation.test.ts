import { simulate } from 'disaster-mc/simulate';
import { expect, test } from 'vitest';
import { dividendMoments } from '#dist/src/economies/affine/moments.js';
import { resolveModel } from '#dist/src/scenario/model.js';
import { expectNear, meanOf } from '../expectations.js';
import { difference, modelOf, overBlocks, scenarioOf, TANGLED } from './economies.js';

const BUNDLED = ['stochastic-mean', 'self-exciting', 'long-run-risk'];
const SAMPLES = ['population', 'no-disaster', 'drop-disaster-years', 'disasters-off'];

async function expectClosedForms(source, options) {
  const { results } = await simulate(source, { ...options, workers: 1 });
  const { economy, equity } = resolveModel(source, options);
  const { sample = 'population', years } = options;
  const forms = { ...economy.closedForms(sample, years), ...dividendMoments(economy, equity, sample, years) };
  for (const series of [
    ...economy.states.map(({ name }) => name),
    'consumptionGrowth',
    'dividendGrowth',
    'disasters',
  ]) {
    const sd = forms[`${series}.sd`]();
    if (sd === 0) {
      expect(results[`${series}.mean`].value).toBe(0);
      continue;
    }
    for (const [moment, largestSe] of Object.entries({ mean: 0.012 * sd, sd: 0.015 * sd, autocorrelation: 0.008 })) {
      const name = `${series}.${moment}`;
      expectNear(results[name], forms[name](), largestSe, name);
    }
  }
}

test.each(BUNDLED)('%s simulates to its closed-form moments', (name) =>
  expectClosedForms(name, { paths: 12_000, years: 25 }),
);

test.each(SAMPLES)('an economy with every feature simulates to its closed forms under %s', (sample) =>
  expectClosedForms(scenarioOf(TANGLED), { paths: 12_000, years: 6, sample }),
);

test('a state that reverts within weeks has its variance at the default step', () =>
  expectClosedForms(scenarioOf({ states: { x: { drift: { x: -15 }, variance: 0.3 } }, drift: { x: 1 } }), {
    paths: 4000,
    years: 10,
  }));

test.each(BUNDLED)('bonds and strips of %s are averages of the SDF along paths', (name) => {
  const model = resolveModel(name);
  const state = model.economy.states.map(({ typical, range }) => (typical + range[1]) / 2);
  const { bond, strip } = overBlocks(model, { blocks: 250, state, substeps: 12 }, (paths) => {
    paths.advance(1);
    const first = paths.logSdf.slice();
    const logs = first.map((log, i) => log + paths.logDividend[i]);
    for (let year = 1; year < 5; year++) {
      paths.advance(1);
      for (let i = 0; i < 256; i++) logs[i] += paths.logSdf[i] + paths.logDividend[i];
    }
    return { bond: first.map(Math.exp), strip: logs.map(Math.exp) };
  });
  expectNear(meanOf(bond), model.sdf.closedForms.bondPrice(1)(state), 0.006, 'bond');
  expectNear(meanOf(strip), model.sdf.closedForms.stripPrice(5)(state), 0.003, 'strip');
});

test.each(['population', 'no-disaster'])('jump-diffusion written as affine has the same %s moments', async (sample) => {
  const rest = {
    sdf: { type: 'epstein-zin', timePreference: 0.012, riskAversion: 3, eis: 1 },
    assets: { equity: { leverage: 2.6 }, bill: { defaultProbability: 0.4 } },
  };
  const disasters = { intensity: { mean: 0.0355, reversion: 0.08, volatility: 0.067 }, sizes: [0.15, 0.3] };
  const special = {
    version: 1,
    economy: { type: 'jump-diffusion', drift: 0.02, volatility: 0.02, disasters },
    ...rest,
  };
  const general = scenarioOf(
    {
      states: {
        intensity: { drift: { constant: 0.08 * 0.0355, intensity: -0.08 }, variance: { intensity: 0.067 ** 2 } },
      },
      jumps: [{ intensity: { intensity: 1 }, outcomes: [0.85, 0.7].map((left) => ({ consumption: Math.log(left) })) }],
    },
    rest,
  );
  const options = { paths: 15_000, years: 20, sample, workers: 1 };
  const a = (await simulate(special, { ...options, seed: 1 })).results;
  const b = (await simulate(general, { ...options, seed: 2 })).results;
  for (const series of ['intensity', 'consumptionGrowth', 'billReturn', 'excessReturn', 'priceDividend']) {
    for (const name of [`${series}.mean`, `${series}.sd`]) {
      expectNear(difference(a[name], b[name]), 0, 0.015 * a[`${series}.sd`].value, name);
    }
  }
});

test('a square-root state far from the Feller condition is never negative, and has its law', () => {
  const model = modelOf({
    states: { v: { drift: { constant: 0.01, v: -0.1 }, variance: { v: 0.25 } } },
    jumps: [{ intensity: { v: 1 }, outcomes: [{ consumption: -0.01 }] }],
  });
  const { last, clean } = overBlocks(model, { blocks: 150, state: [0.1], substeps: 120 }, (paths) => {
    paths.advance(10);
    return { last: paths.step.after.v, clean: paths.step.disasters.map((count) => Number(count === 0)) };
  });
  expect(last.every((value) => value >= 0)).toBe(true);
  expectNear(meanOf(last), 0.1, 0.002);
  expectNear(meanOf(last.map((value) => (value - 0.1) ** 2)), 0.10808309, 0.006);
  expectNear(meanOf(clean), 0.64014951, 0.003);
});
