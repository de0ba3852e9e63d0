import { simulate } from 'disaster-mc/simulate';
import { describe, expect, test } from 'vitest';
import { depthAfter } from '#dist/src/economies/gbm-max/simulator.js';
import { BLOCK, Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { Paths } from '#dist/src/paths/paths.js';
import { SAMPLES } from '#dist/src/sample.js';
import { expectMean } from '../expectations.js';
import { DISASTERS, formulasOf, modelOf, PAPER, POWER_LAW } from './scenarios.js';

const K = 0.498 * 3.22;

/** Runs paths for `years`, and returns each one's totals and last state. */
function run(set, { years, steps = 1, blocks = 200, state, ...options }) {
  const model = modelOf(set);
  const paths = new Paths(model, new Kernel(), options);
  const { step } = paths;
  const key = runKey(1);
  const rows = [];
  for (let block = 0; block < blocks; block++) {
    paths.start(key, block * BLOCK, BLOCK, { state });
    const totals = Array.from(step.after.peakRatio, (first) => ({
      first,
      ratio: first,
      sdf: 0,
      dividend: 0,
      growth: 0,
      weight: 0,
      surprises: [0, 0, 0],
    }));
    for (let i = 0; i < steps; i++) {
      paths.advance(years / steps);
      for (const [lane, total] of totals.entries()) {
        total.sdf += paths.logSdf[lane];
        total.dividend += paths.logDividend[lane];
        total.growth += step.logGrowth[lane];
        total.weight += step.logWeight[lane];
        total.ratio = step.after.peakRatio[lane];
        if (options.twist) for (let j = 0; j < 3; j++) total.surprises[j] += paths.surprises[j][lane];
      }
    }
    rows.push(...totals);
  }
  return rows;
}

describe('the running maximum', () => {
  test("the kernel's step is the plain statement's", () => {
    const kernel = new Kernel();
    const [next, position, growth, depth, normal, exponential] = Array.from({ length: 6 }, () => kernel.column());
    kernel.seed(runKey(1), 0, 255);
    kernel.exponential(depth);
    kernel.scale(depth, 0, 0.02, depth);
    kernel.normal(normal);
    kernel.exponential(exponential);
    const columns = [next, position, growth, depth, normal, exponential].map((column) => column.byteOffset);
    kernel.routines.peakStep(...columns, 0.002, 0.02, 0.25, 0, 0, 0);
    for (let lane = 0; lane < 255; lane++) {
      const move = 0.002 + 0.02 * normal[lane];
      expect(growth[lane]).toBe(move);
      expect(next[lane]).toBeCloseTo(depthAfter(depth[lane], move, 0.02 ** 2, exponential[lane]), 15);
      expect(position[lane]).toBe(next[lane] / (next[lane] + 0.25));
    }
  });

  test.each([1, 12])('has its exact mean in %d steps', (steps) => {
    const rows = run({ 'economy.drift': 0.02, 'economy.volatility': 0.2 }, { years: 1, steps, state: [1] });
    expectMean(
      rows.map(({ growth, ratio }) => growth - Math.log(ratio)),
      0.15957691,
      6e-4,
    );
  });

  test('gives the 3-month yield of 0.645% at the peak', () => {
    const rows = run({}, { years: 0.25, steps: 3, state: [1] });
    expectMean(
      rows.map(({ sdf }) => Math.exp(sdf)),
      Math.exp(-0.00644703 / 4),
      2e-4,
    );
  });

  test.each([
    ['none', {}],
    ['listed', DISASTERS],
    ['power-law', POWER_LAW],
  ])('starts in its stationary law and stays there, with %s disasters', (_, set) => {
    const rows = run(set, { years: 20, steps: 2 });
    const value = formulasOf(set);
    for (const p of [0.01, 0.1, 0.5]) {
      const quantile = value(`peakRatioQuantile(${p})`);
      for (const when of ['first', 'ratio'])
        expectMean(
          rows.map((row) => Number(row[when] <= quantile)),
          p,
          0.0023,
        );
    }
  });
});

describe('prices along paths', () => {
  const frequent = { ...DISASTERS, 'economy.disasters': { intensity: 2, sizes: [0.004, 0.01] } };
  test.each([
    ['peak decay', { 'economy.peakDecay': 0.01 }, 1, undefined],
    ['disasters', DISASTERS, 10, undefined],
    ['many disasters a step', frequent, 1, undefined],
    ['twisted disasters', DISASTERS, 2, { growth: -4.22, states: [0] }],
    ['a twisted power law', POWER_LAW, 1, { growth: -4.22, states: [1] }],
  ])('bonds and strips are their closed forms, with %s', (_, set, steps, twist) => {
    const rows = run(set, { years: 5, steps, state: [0.97], twist });
    const value = formulasOf(set);
    expectMean(
      rows.map(({ sdf, weight }) => Math.exp(sdf + weight)),
      value('bondPrice(5)', 0.97),
      0.003,
    );
    expectMean(
      rows.map(({ sdf, weight, dividend }) => Math.exp(sdf + weight + dividend)),
      value('stripPrice(5)', 0.97),
      0.003,
    );
    if (!twist) return;
    expectMean(
      rows.map(({ weight }) => Math.exp(weight)),
      1,
      0.004,
    );
    for (let j = 0; j < 3; j++)
      expectMean(
        rows.map(({ surprises }) => surprises[j]),
        0,
        0.004,
      );
  });

  test('a claim on peakRatio^k is discounted at the long yield, at any horizon', () => {
    const rows = run({ 'economy.peakDecay': 0.01 }, { years: 3, state: [0.95] });
    expectMean(
      rows.map(({ sdf, ratio }) => Math.exp(sdf) * (ratio / 0.95) ** K),
      Math.exp(-3 * 0.0483508396),
      5e-4,
    );
  });
});

describe('events', () => {
  test('are in order, add up to the path, and change no draw', () => {
    const heard = Array.from({ length: BLOCK }, () => []);
    const options = {
      years: 30,
      steps: 30,
      blocks: 1,
      substeps: 4,
      tracked: { integrals: { root: ([x]) => Math.sqrt(x) } },
    };
    const rows = run(DISASTERS, {
      ...options,
      onEvent: (lane, time, event, size) => heard[lane].push({ time, event, size }),
    });
    expect(rows).toEqual(run(DISASTERS, options));
    expect(new Set(heard.flat().map(({ event }) => event))).toEqual(new Set(['new-peak', 'disaster', 'default']));
    for (const [lane, { growth, first, ratio }] of rows.entries()) {
      const times = heard[lane].map(({ time }) => time);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      const rises = heard[lane].reduce((total, { event, size }) => total + (event === 'new-peak' ? size : 0), 0);
      expect(rises - 0.004 * 30).toBeCloseTo(growth - Math.log(ratio / first), 12);
    }
  });
});

test('tracked values hold their accuracy far below the peak', () => {
  for (const set of [{}, DISASTERS, { 'economy.drift': -0.01, 'sdf.timePreference': 0.1 }]) {
    const model = modelOf(set);
    const { priceDividend } = model.sdf.closedForms.atState;
    const paths = new Paths(model, new Kernel(), { tracked: { values: { priceDividend } } });
    for (const ratio of [1, 0.97, 0.5, 0.01, 1e-30]) {
      paths.start(runKey(1), 0, 1, { state: [ratio] });
      expect(paths.step.after.priceDividend[0] / priceDividend([ratio])).toBeCloseTo(1, 5);
    }
  }
});

describe('simulate agrees with the closed forms', () => {
  const power = {
    sdf: { type: 'power', timePreference: 0.03, riskAversion: 3 },
    'assets.equity': { type: 'levered', leverage: 2 },
  };
  const cases = [
    ['shortfall', {}],
    ['shortfall and disasters', DISASTERS],
    ['power', power],
    ['power and disasters', { ...DISASTERS, ...power }],
  ].flatMap(([name, set]) => SAMPLES.map((sample) => [name, sample, set]));
  const others = [
    ['no volatility', 'population', { ...DISASTERS, 'economy.volatility': 0 }],
    ['a power law', 'no-disaster', POWER_LAW],
    ['a risk aversion below 1', 'population', { ...DISASTERS, 'sdf.riskAversion': 0.5 }],
  ];

  test.each([...cases, ...others])('with %s, under %s', async (_, sample, set) => {
    const { results } = await simulate(PAPER, { set, sample, paths: 20_000, years: 20, workers: 1 });
    for (const series of [
      'consumptionGrowth',
      'dividendGrowth',
      'billReturn',
      'equityReturn',
      'excessReturn',
      'priceDividend',
      'sdf',
      'peakRatio',
    ]) {
      for (const name of [`${series}.mean`, `${series}.sd`]) {
        expect(results[name].closedForm, name).toBeTypeOf('number');
        expect(results[name].se, name).toBeLessThan(0.002 * Math.max(1, results[`${series}.mean`].value));
      }
    }
    for (const [name, { value, closedForm, se }] of Object.entries(results)) {
      if (closedForm === undefined || value === null) continue;
      expect(Math.abs(value - closedForm), name).toBeLessThanOrEqual(4 * se + 1e-12);
    }
  });
});
