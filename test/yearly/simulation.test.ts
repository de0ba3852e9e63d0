import { simulate } from 'disaster-mc/simulate';
import { describe, expect, test } from 'vitest';
import { Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { Paths } from '#dist/src/paths/paths.js';
import { resolveModel } from '#dist/src/scenario/model.js';
import { SAMPLES } from './scenarios.ts';

const disasters = { probability: 0.08, sizes: { values: [0.05, 0.15, 0.3], weights: [3, 2, 1] } };
const assets = { equity: { leverage: 2 }, bill: { defaultProbability: 0.5, lossShare: 0.6 } };
const iid = { type: 'iid', meanLogGrowth: 0.02, volatility: 0.03, disasters };
/** Not symmetric, so that a transposed matrix shows, and with a recovery that tells the four samples apart. */
const chain = {
  type: 'chain',
  states: [
    { name: 'bust', growth: -0.03 },
    { name: 'calm', growth: 0.02 },
    { name: 'boom', growth: 0.05 },
  ],
  transitions: [
    [0.7, 0.3, 0],
    [0.05, 0.75, 0.2],
    [0.2, 0.1, 0.7],
  ],
  disasters: { ...disasters, recovery: [0.9, 0, 0.1] },
};
const common = { timePreference: 0.06, riskAversion: 3 };
const power = { type: 'power', ...common };
const tilt = { type: 'entropic-tilt', ...common, riskAversion: 1.5, tailAversion: 2 };
const recursive = { type: 'epstein-zin', ...common, eis: 1.5 };
const disappointment = {
  ...recursive,
  type: 'disappointment',
  disappointmentAversion: 0.8,
  disappointmentThreshold: 0.93,
};
const lognormalSizes = { 'economy.disasters.sizes': { lognormal: { meanLog: -0.12, sdLog: 0.08 } } };

const CASES = [
  ...[power, tilt, recursive].map((sdf) => [`iid, ${sdf.type}`, { economy: iid, sdf, assets }, {}]),
  ...[power, tilt, recursive, disappointment].map((sdf) => [`chain, ${sdf.type}`, { economy: chain, sdf, assets }, {}]),
  ['a reduced-form return', 'meyerheim-2025', {}],
  [
    'lognormal dividends and sizes',
    { economy: iid, sdf: power, assets },
    {
      ...lognormalSizes,
      'assets.equity': { type: 'lognormal', drift: 0.01, volatility: 0.1, correlation: 0.4, disasterExposure: 1.5 },
    },
  ],
  [
    'a chain with a start and lognormal sizes',
    { economy: { ...chain, start: 'boom' }, sdf: disappointment, assets },
    lognormalSizes,
  ],
];

describe.each(CASES)('%s', (_, scenario, set) => {
  test.each(SAMPLES)('simulates to within 4 standard errors of every closed form: %s', async (sample) => {
    const { results } = await simulate(scenario, { set, sample, paths: 20_000, years: 12, workers: 1 });
    const moments = Object.entries(results).filter(([name, { value }]) => value !== null && !name.includes('('));
    expect(moments.length).toBeGreaterThan(20);
    for (const [name, { value, se, closedForm }] of moments) {
      expect(Math.abs(value - closedForm), name).toBeLessThanOrEqual(4 * se + 1e-9);
    }
    expect(results['equityReturn.mean'].se).toBeLessThan(6e-4);
  });
});

/** The mean and standard error, over paths, of each figure that `figures` gives after `years` steps. */
function overPaths(model, options, state, years, figures) {
  const paths = new Paths(model, new Kernel(), options);
  const rows = [];
  for (let block = 0; block < 80; block++) {
    paths.start(runKey(1), 256 * block, 256, { state });
    const sums = Array.from({ length: 256 }, () => ({
      weight: 0,
      sdf: 0,
      dividend: 0,
      surprises: paths.surprises.map(() => 0),
    }));
    for (let year = 0; year < years; year++) {
      paths.advance(1);
      sums.forEach((sum, i) => {
        sum.weight += paths.step.logWeight[i];
        sum.sdf += paths.logSdf[i];
        sum.dividend += paths.logDividend[i];
        sum.surprises = sum.surprises.map((total, k) => total + paths.surprises[k][i]);
      });
    }
    rows.push(...sums.map(figures));
  }
  return rows[0].map((_, k) => {
    const mean = rows.reduce((total, row) => total + row[k], 0) / rows.length;
    return { mean, se: Math.sqrt(rows.reduce((total, row) => total + (row[k] - mean) ** 2, 0)) / rows.length };
  });
}

describe.each([
  ['iid', { economy: iid, sdf: tilt, assets }, []],
  ['chain', { economy: chain, sdf: disappointment, assets }, [1]],
  ['chain, after a disaster', { economy: chain, sdf: tilt, assets }, [3]],
])('importance sampling on %s', (_, scenario, state) => {
  test.each([undefined, { growth: -3, states: [0] }])(
    'prices without bias, and its surprises have mean zero: %j',
    (twist) => {
      const model = resolveModel(scenario);
      const { bondPrice, stripPrice, putPrice } = model.sdf.closedForms;
      const [one, bond, strip, put, ...surprises] = overPaths(
        model,
        { twist },
        state,
        4,
        ({ weight, sdf, dividend, surprises }) => [
          Math.exp(weight),
          Math.exp(weight + sdf),
          Math.exp(weight + sdf + dividend),
          Math.exp(weight + sdf) * Math.max(0.9 - Math.exp(dividend), 0),
          ...surprises,
        ],
      );
      expect(surprises.length > 0).toBe(twist !== undefined);
      const pairs = [
        [one, 1],
        [bond, bondPrice(4)(state)],
        [strip, stripPrice(4)(state)],
        ...surprises.map((found) => [found, 0]),
      ];
      if (putPrice) pairs.push([put, putPrice(4, 0.9)(state)]);
      for (const [{ mean, se }, exact] of pairs) {
        expect(Math.abs(mean - exact)).toBeLessThanOrEqual(4 * se);
        expect(se).toBeLessThan(0.02);
      }
    },
  );
});

test("a chain's events tell each path's story, and listening changes no draw", () => {
  const model = resolveModel({ economy: chain, sdf: power, assets });
  const events = [];
  const heard = new Paths(model, new Kernel(), {
    onEvent: (lane, time, event, size) => events.push({ lane, time, event, size }),
  });
  const silent = new Paths(model, new Kernel());
  for (const paths of [heard, silent]) paths.start(runKey(1), 0, 51);
  let defaults = 0;
  for (let year = 1; year <= 20; year++) {
    events.length = 0;
    for (const paths of [heard, silent]) paths.advance(1);
    const { before, after, logGrowth, logRecovery, inDisaster } = heard.step;
    expect(logGrowth.slice(0, 51)).toEqual(silent.step.logGrowth.slice(0, 51));
    for (let lane = 0; lane < 51; lane++) {
      const story = [];
      if (after.state[lane] === 3) story.push(['disaster', expect.closeTo(-Math.expm1(logGrowth[lane]), 12)]);
      if (logRecovery[lane] < 0) story.push(['default', expect.closeTo(-0.6 * Math.expm1(logGrowth[lane]), 12)]);
      if (after.state[lane] !== before.state[lane]) story.push(['state-change', after.state[lane]]);
      expect(events.filter((event) => event.lane === lane)).toEqual(
        story.map(([event, size]) => ({ lane, time: year, event, size })),
      );
      expect(inDisaster[lane]).toBe(Number(before.state[lane] === 3));
      defaults += Number(logRecovery[lane] < 0);
    }
  }
  expect(defaults).toBeGreaterThan(10);
});
