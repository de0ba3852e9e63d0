import { mean, sampleStandardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { BLOCK, Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { Paths } from '#dist/src/paths/paths.js';
import { resolveModel } from '#dist/src/scenario/model.js';
import { expectNear, meanOf } from '../expectations.js';

const WACHTER = { mean: 0.0355, reversion: 0.08, volatility: 0.067 };

/** Each path's last intensity, its lowest, its value halfway and its count of disasters. */
function run(intensity, { years, perYear = 12, start, blocks = 400, ...options }) {
  const model = resolveModel({
    economy: { type: 'jump-diffusion', drift: 0.02, volatility: 0.02, disasters: { intensity, sizes: 0.2 } },
    sdf: { type: 'power', timePreference: 0.02, riskAversion: 0 },
  });
  const paths = new Paths(model, new Kernel(), { years, substeps: perYear, ...options });
  const all = [];
  for (let block = 0; block < blocks; block++) {
    const own = Array.from({ length: BLOCK }, () => ({ count: 0, lowest: Infinity }));
    paths.start(runKey(1), block * BLOCK, BLOCK, { state: start === undefined ? undefined : [start] });
    for (let year = 1; year <= years; year++) {
      paths.advance(1);
      const { disasters, after } = paths.step;
      for (let lane = 0; lane < BLOCK; lane++) {
        const path = own[lane];
        path.count += disasters[lane];
        path.last = after.intensity[lane];
        path.lowest = Math.min(path.lowest, path.last);
        if (year === years / 2) path.halfway = path.last;
      }
    }
    all.push(...own);
  }
  return all;
}

const standardError = (values) => sampleStandardDeviation(values) / Math.sqrt(values.length);

function expectMean(values, target, precision) {
  expectNear(meanOf(values), target, precision * target);
}

test('the intensity is never negative, and unbiased, when Feller’s condition fails', () => {
  const paths = run({ mean: 0.1, reversion: 0.1, volatility: 0.5 }, { years: 10, start: 0.1 });
  expect(paths.every(({ lowest }) => lowest >= 0)).toBe(true);
  expectMean(
    paths.map(({ last }) => last),
    0.1,
    0.011,
  );
  expectMean(
    paths.map(({ last }) => (last - 0.1) ** 2),
    0.10808309,
    0.03,
  );
  expectMean(
    paths.map(({ count }) => Number(count === 0)),
    0.64014951,
    0.003,
  );
});

test.each([1, 12, 252])('the intensity’s noise is scaled by the step: %d a year', (perYear) => {
  const paths = run(WACHTER, { years: 1, perYear, start: 0.0355 });
  expectMean(
    paths.map(({ last }) => (last - 0.0355) ** 2),
    1.4726432e-4,
    0.006,
  );
});

test('disasters at a moving rate are not Poisson', () => {
  const paths = run(WACHTER, { years: 60, start: 0.0355 });
  expectMean(
    paths.map(({ count }) => count),
    2.13,
    0.003,
  );
  expectMean(
    paths.map(({ count }) => Number(count === 0)),
    0.17011168,
    0.008,
  );
});

test('several disasters can strike in one step', () => {
  const paths = run(3, { years: 1, perYear: 1 });
  expectMean(
    paths.map(({ count }) => (count - 3) ** 2),
    3,
    0.006,
  );
});

test('conditioning on no disaster agrees with rejection, and switching jumps off does not', () => {
  const kept = run(WACHTER, { years: 60 }).filter(({ count }) => count === 0);
  const gap = (disasters, field) => {
    const [drawn, rejected] = [run(WACHTER, { years: 60, blocks: 100, disasters }), kept].map((paths) =>
      paths.map((path) => path[field]),
    );
    return Math.abs(mean(drawn) - mean(rejected)) / Math.hypot(standardError(drawn), standardError(rejected));
  };
  expect(gap('conditioned', 'halfway')).toBeLessThan(4);
  expect(gap('conditioned', 'last')).toBeLessThan(4);
  expect(gap('off', 'halfway')).toBeGreaterThan(30);
});

test('a disaster strikes at its own time within a step, and listening changes no draw', () => {
  const times = [];
  const heard = run(2, { years: 1, perYear: 1, blocks: 40, onEvent: (_, time) => times.push(time) });
  expectMean(times, 0.5, 0.005);
  expectMean(
    times.map((time) => (time - 0.5) ** 2),
    1 / 12,
    0.007,
  );
  expect(heard).toEqual(run(2, { years: 1, perYear: 1, blocks: 40 }));
});
