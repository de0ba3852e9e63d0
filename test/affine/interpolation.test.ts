import { expect, test } from 'vitest';
import { INTERPOLATION_BOUND, interpolate } from '#dist/src/economies/affine/interpolant.js';
import { Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { resolveModel } from '#dist/src/scenario/model.js';
import { overBlocks } from './economies.js';

/** The largest relative error at random points of a box `reach` times as wide as the one fitted. */
function measure(f, states, reach = 1) {
  const kernel = new Kernel();
  kernel.seed(runKey(1), 0, 251);
  const box = Array.from({ length: states }, () => [0, 1]);
  const interpolant = interpolate(kernel, f, box);
  const columns = box.map(() => kernel.column());
  for (const column of columns) {
    kernel.uniform(column);
    kernel.scale(column, (1 - reach) / 2, reach, column);
  }
  const out = kernel.column();
  interpolant.evaluate(out, columns);
  const errors = out.subarray(0, 251).map((value, i) => Math.abs(value / f(columns.map((column) => column[i])) - 1));
  return { error: Math.max(...errors), shortfall: interpolant.shortfall };
}

const strips = (state) => {
  const level = state.reduce((total, x, i) => total + x / (i + 1) ** 2, 0);
  return Math.exp(-level) + Math.exp(-2 * level);
};

test('the columns give a polynomial as plain arithmetic does, even one that symmetry hides', () => {
  const f = ([x, y, z]) => -3 + (x - 0.5) * (y - 0.5) * (z - 0.5) + x ** 5;
  expect(measure(f, 3).error).toBeLessThan(1e-14);
});

test.each([1, 2, 4, 8])('a sum of strips in %i states is within the bound, inside the box and out', (states) => {
  const { error, shortfall } = measure(strips, states, 1.2);
  expect(error).toBeLessThan(INTERPOLATION_BOUND);
  expect(shortfall).toBeUndefined();
});

test('a fit that misses the bound gives its error', () => {
  const { error, shortfall } = measure(([x]) => 1 + Math.abs(x - 0.4) ** 2.5, 1);
  expect(error).toBeGreaterThan(INTERPOLATION_BOUND);
  expect(Number(shortfall.split(' ').at(-1)) / error).toBeCloseTo(1, 0);
});

test('a function with a step is computed, not interpolated', () => {
  expect(measure(([x]) => (x < 0.4 ? 1 : 2), 2)).toEqual({ error: 0, shortfall: expect.stringMatching(/too rough/) });
});

test.each(['stochastic-mean', 'self-exciting', 'long-run-risk'])(
  'P/D along paths of %s is within the bound, and is hardly ever computed',
  (name) => {
    const model = resolveModel(name);
    const { priceDividend } = model.sdf.closedForms.atState;
    let calls = 0;
    const counted = (state) => {
      calls++;
      return priceDividend(state);
    };
    const { errors } = overBlocks(model, { blocks: 8, tracked: { values: { ratio: counted } } }, (paths) => {
      for (let month = 0; month < 120; month++) paths.advance(1 / 12);
      const { after } = paths.step;
      expect(paths.warnings).toEqual([]);
      const stateOf = (lane) => model.economy.states.map((state) => after[state.name][lane]);
      return { errors: after.ratio.map((ratio, lane) => Math.abs(ratio / priceDividend(stateOf(lane)) - 1)) };
    });
    expect(Math.max(...errors)).toBeLessThan(INTERPOLATION_BOUND);
    expect(calls).toBeLessThan(600);
  },
);
