import { expect, test } from 'vitest';
import { squareRootStep, transition } from '#dist/src/economies/square-root.js';
import { tabulate } from '#dist/src/economies/tabulate.js';
import { BLOCK, Kernel } from '#dist/src/kernel/kernel.js';
import { randomStream, runKey } from '#dist/src/kernel/key.js';

const kernel = new Kernel();
const [x, out] = [kernel.column(), kernel.column()];

function worstUlps(name, draw) {
  const random = randomStream(1, name);
  let worst = 0;
  for (let i = 0; i < 1000; i++) {
    for (let lane = 0; lane < BLOCK; lane++) x[lane] = draw(random.double());
    kernel[name](out, x);
    for (let lane = 0; lane < BLOCK; lane++) {
      const exact = Math[name](x[lane]);
      worst = Math.max(worst, Math.abs(out[lane] - exact) / 2 ** (Math.floor(Math.log2(Math.abs(exact))) - 52));
    }
  }
  return worst;
}

test.each([
  ['exp', 'over its whole range', (u) => 1415 * u - 707],
  ['exp', 'near 0', (u) => (u - 0.5) * 0.2],
  ['log', 'over its whole range', (u) => Math.exp(1400 * u - 700)],
  ['log', 'near 1', (u) => 0.5 + 1.5 * u],
  ['log', 'next to 1', (u) => 1 + (u - 0.5) * 1e-6],
])('%s is within 2 ulps %s', (name, _, draw) => {
  expect(worstUlps(name, draw)).toBeLessThanOrEqual(2);
});

test('exp and log keep their limits', () => {
  x.set([0, 710, 1e300, Infinity, -750, -Infinity, Number.NaN, 0]);
  kernel.exp(out, x);
  expect([...out.subarray(0, 7)]).toEqual([1, Infinity, Infinity, Infinity, 0, 0, Number.NaN]);
  x.set([1, 0, -1, Infinity, Number.NaN, 5e-324, 2, 0]);
  kernel.log(out, x);
  expect([...out.subarray(0, 7)]).toEqual([0, -Infinity, Number.NaN, Infinity, Number.NaN, Math.log(5e-324), Math.LN2]);
});

test('a table interpolates within its range, and goes on as a line beyond it', () => {
  const table = kernel.table((value) => value * value, 1, 3, 1000);
  x.set([1, 1.0005, 2.34567, 3, 4, 0, Number.NaN]);
  kernel.lookUp(out, table, x);
  for (let lane = 0; lane < 4; lane++) expect(Math.abs(out[lane] - x[lane] ** 2)).toBeLessThan(1.01e-6);
  expect(out[4]).toBeCloseTo(9 + 5.998, 9);
  expect(out[5]).toBeCloseTo(1 - 2.002, 9);
  expect(out[6]).toBeNaN();
});

test('a lane beyond an odd block is never listed', () => {
  const odd = new Kernel();
  const [low, high, lanes] = [odd.column(), odd.column().fill(1), odd.laneList()];
  odd.seed(runKey(1), 0, 5);
  low[1] = 2;
  expect([...lanes.subarray(0, odd.below(lanes, low, high))]).toEqual([0, 2, 3, 4]);
});

/** The step as Andersen (2008) writes it. */
function plainStep(state, mean, reversion, variance, dt, normal, uniform) {
  const memory = Math.exp(-reversion * dt);
  const next = mean + (state - mean) * memory;
  const dispersion = (variance * (1 - memory) * (state * memory + (mean * (1 - memory)) / 2)) / (reversion * next ** 2);
  if (dispersion > 1.5) {
    const atZero = (dispersion - 1) / (dispersion + 1);
    return (next / (1 - atZero)) * Math.max(0, Math.log((1 - atZero) / uniform));
  }
  const square = 2 / dispersion - 1 + Math.sqrt((2 / dispersion) * (2 / dispersion - 1));
  return (next * (Math.sqrt(square) + normal) ** 2) / (1 + square);
}

test('the square-root step is the QE scheme, on both its branches', () => {
  const [stepped, twin] = [new Kernel(), new Kernel()];
  const [now, next, normal] = [stepped.column(), stepped.column(), stepped.column()];
  for (const each of [stepped, twin]) each.seed(runKey(5), 0, BLOCK);
  for (let lane = 0; lane < BLOCK; lane++) {
    now[lane] = (lane / BLOCK) ** 2 / 10;
    normal[lane] = 3 * Math.sin(lane);
  }
  squareRootStep(stepped, next, now, normal, transition({ pull: 0.01, reversion: 0.1, variance: 0.25 }, 1 / 12));
  expect(next.filter((value) => value === 0).length).toBeGreaterThan(10);
  for (let lane = 0; lane < BLOCK; lane++) {
    expect(next[lane]).toBeCloseTo(
      plainStep(now[lane], 0.1, 0.1, 0.25, 1 / 12, normal[lane], twin.uniformAt(lane)),
      13,
    );
  }
});

test.each([1, 1e-2, 1e-4, 1e-6])('a function that bends within %d of its boundary is still tabulated well', (width) => {
  const f = (value) => value + 0.4 / (1 + value / width);
  const [first, ...rest] = tabulate(kernel, f, 0, 25);
  for (let lane = 0; lane < BLOCK; lane++) x[lane] = 25 * 0.92 ** lane;
  kernel.lookUp(out, first, x);
  for (const table of rest) kernel.addLookUp(out, 1, table, x);
  expect(Math.max(...out.map((value, lane) => Math.abs(value - f(x[lane]))))).toBeLessThan(2e-5);
});
