import { expect, test } from 'vitest';
import { Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { Paths } from '#dist/src/paths/paths.js';
import { affineFunction } from '#dist/src/state.js';
import { expectNear, meanOf } from '../expectations.js';
import { difference, modelOf, overBlocks, TANGLED } from './economies.js';

const model = modelOf(TANGLED);
const twist = { growth: -3, states: [0.4, 1, -8] };

test('conditioning on no disaster is the same as rejecting the paths that have one', () => {
  const draw = (disasters, blocks) => {
    const scares = new Float64Array(256);
    const onEvent = (lane, _, event) => {
      if (event === 'scare') scares[lane]++;
    };
    return overBlocks(model, { blocks, disasters, years: 4, substeps: 48, onEvent }, (paths) => {
      scares.fill(0);
      paths.advance(4);
      const { before, after, logGrowth } = paths.step;
      const kept = (column) => column.filter((_, i) => paths.step.disasters[i] === 0);
      const columns = {
        first: before.risk,
        stress: before.stress,
        last: after.risk,
        trend: after.trend,
        logGrowth,
        scares,
      };
      return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, kept(column)]));
    });
  };
  const conditioned = draw('conditioned', 80);
  const rejected = draw('drawn', 160);
  expect(conditioned.first.length).toBe(80 * 256);
  const clean = meanOf(Array.from({ length: 160 * 256 }, (_, i) => Number(i < rejected.first.length)));
  expectNear(clean, model.economy.closedForms('population', 4).noDisasterProbability(), 0.003);
  for (const name of Object.keys(rejected)) {
    const [a, b] = [meanOf(conditioned[name]), meanOf(rejected[name])];
    expectNear(difference(a, b), 0, 0.015 * b.se * Math.sqrt(rejected[name].length), name);
  }
});

test('a twist changes the paths but no weighted average, and its surprises have mean zero', () => {
  const state = [0.3, 0.1, 0];
  const draw = (options) =>
    overBlocks(model, { blocks: 200, state, substeps: 24, ...options }, (paths) => {
      paths.advance(2);
      const { after, disasters, logGrowth, logWeight } = paths.step;
      const weight = logWeight.map(Math.exp);
      const weighted = (column) => column.map((value, i) => value * weight[i]);
      const surprises = Object.fromEntries(paths.surprises.map((column, k) => [`surprise ${k}`, column]));
      const [risk, trend, count, growth] = [after.risk, after.trend, disasters, logGrowth].map(weighted);
      return { weight, disasters, risk, trend, count, growth, ...surprises };
    });
  const [plain, twisted] = [draw({}), draw({ twist })];
  expect(meanOf(twisted.disasters).value).toBeGreaterThan(1.5 * meanOf(plain.disasters).value);
  expectNear(meanOf(twisted.weight), 1, 0.005);
  for (const name of ['risk', 'trend', 'count', 'growth']) {
    const expected = meanOf(plain[name]);
    expectNear(difference(meanOf(twisted[name]), expected), 0, 0.03 * Math.abs(expected.value), name);
  }
  const surprises = Object.keys(twisted).filter((name) => name.startsWith('surprise'));
  expect(surprises).toHaveLength(7);
  for (const name of surprises) expectNear(meanOf(twisted[name]), 0, 0.006, name);
});

test.each([
  ['drawn', {}],
  ['off', { disasters: 'off' }],
  ['conditioned', { disasters: 'conditioned', years: 3 }],
  ['twisted', { twist }],
])('a path depends on its own stream alone, listened to or not (%s)', (_, options) => {
  const tracked = { integrals: { curved: ([risk, stress]) => Math.exp(-0.2 * risk - stress) } };
  const run = (first, size, onEvent) => {
    const paths = new Paths(model, new Kernel(), { ...options, substeps: 12, tracked, onEvent });
    // A block before it must leave nothing behind.
    paths.start(runKey(size), 0, 256);
    paths.advance(0.5);
    paths.start(runKey(1), first, size);
    for (let year = 0; year < 3; year++) paths.advance(1);
    const { after, logGrowth, logWeight, integral } = paths.step;
    return [after.risk, after.trend, logGrowth, logWeight, integral.curved].map((column) => [
      ...column.subarray(101 - first, 138 - first),
    ]);
  };
  expect(run(101, 37, () => {})).toEqual(run(0, 256));
});

test('a jump fires at its own time, and the states and their integrals restart there', () => {
  const decay = 0.9;
  const hawkes = modelOf({
    states: { h: { drift: { constant: decay, h: -decay } } },
    jumps: [
      { intensity: { h: 2 }, outcomes: [{ consumption: Math.log(0.99), dividend: -0.03, states: { h: 0.25 } }] },
      { name: 'boom', disaster: false, intensity: 3, outcomes: [{ consumption: Math.log(1.01) }] },
    ],
  });
  const events = Array.from({ length: 256 }, () => []);
  const onEvent = (lane, time, event, size) => events[lane].push({ time, event, size });
  const tracked = { integrals: { area: affineFunction([0, 1]) } };
  overBlocks(hawkes, { blocks: 1, state: [1], substeps: 12, tracked, onEvent }, (paths) => {
    paths.advance(1);
    const { after, integral, disasters, dividendJump, logJump } = paths.step;
    events.forEach((list, lane) => {
      const times = list.map(({ time }) => time);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      const left = list.filter(({ event }) => event === 'disaster').map(({ time }) => Math.exp(-decay * (1 - time)));
      expect(after.h[lane]).toBeCloseTo(
        left.reduce((total, share) => total + 0.25 * share, 1),
        9,
      );
      expect(integral.area[lane]).toBeCloseTo(
        left.reduce((total, share) => total + (0.25 * (1 - share)) / decay, 1),
        9,
      );
      expect(disasters[lane]).toBe(left.length);
      expect(dividendJump[lane]).toBeCloseTo(-0.03 * left.length, 12);
      expect(logJump[lane]).toBeCloseTo(
        list.reduce((total, { size }) => total + Math.log1p(-size), 0),
        12,
      );
    });
    return {};
  });
  const booms = events.flat().filter(({ event }) => event === 'boom');
  expectNear(meanOf(booms.map(({ time }) => (12 * time) % 1)), 0.5, 0.012);
});
