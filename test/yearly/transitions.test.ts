import { InputError, solve } from 'disaster-mc';
import { describe, expect, test } from 'vitest';
import { stateDraw } from '#dist/src/economies/chain/draw.js';
import { Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { resolveModel } from '#dist/src/scenario/model.js';

function scenario(transitions, rest = {}) {
  const states = transitions.map((_, i) => ({ name: `s${i}`, growth: i / 1e4 }));
  return {
    economy: { type: 'chain', states, transitions, ...rest },
    sdf: { type: 'power', timePreference: 0.05, riskAversion: 2 },
  };
}
const law = (transitions, rest) => resolveModel(scenario(transitions, rest)).economy.states[0].probabilities;
const EVEN = [
  [0.5, 0.5],
  [0.5, 0.5],
];

describe('the stationary law', () => {
  test('of a periodic chain is found', () => {
    expect(
      law([
        [0, 1],
        [1, 0],
      ]),
    ).toEqual([0.5, 0.5]);
  });

  test('of a nearly decomposable chain keeps its digits', () => {
    expect(
      law([
        [1, 1e-18],
        [3e-18, 1],
      ])[0],
    ).toBeCloseTo(0.75, 15);
  });

  test('of a one-sided chain does not overflow', () => {
    const ladder = Array.from({ length: 200 }, () => new Array(200).fill(0));
    ladder.forEach((row, i) => {
      row[Math.max(i - 1, 0)] += 0.001;
      row[Math.min(i + 1, 199)] += 0.999;
    });
    expect(law(ladder)[199]).toBeCloseTo(1 - 1 / 999, 12);
  });

  test('gives a transient state no weight', () => {
    expect(
      law([
        [0.9, 0.1],
        [0, 1],
      ]),
    ).toEqual([0, 1]);
  });

  test('where it is not unique, the classes are named and a start picks one', () => {
    expect(() =>
      law([
        [1, 0],
        [0, 1],
      ]),
    ).toThrow(/\{s0\}, \{s1\}.*economy\.start/);
    expect(
      law(
        [
          [1, 0],
          [0, 1],
        ],
        { start: 's1' },
      ),
    ).toEqual([0, 1]);
    const [fork, first, second] = law(
      [
        [0.6, 0.1, 0.3],
        [0, 1, 0],
        [0, 0, 1],
      ],
      { start: 's0' },
    );
    expect([fork, first, second].map((p) => p.toFixed(12))).toEqual([0, 0.25, 0.75].map((p) => p.toFixed(12)));
  });

  test('gives the disaster state p/(1 + p), whatever the recovery', () => {
    for (const recovery of [undefined, [1, 0]]) {
      expect(law(EVEN, { disasters: { probability: 0.25, sizes: 0.2, recovery } })[2]).toBeCloseTo(0.2, 14);
    }
  });
});

describe('bad input names its field', () => {
  test.each([
    [
      scenario([
        [0.5, 0.5],
        [0.4, 0.5],
      ]),
      'economy.transitions.1',
      /row 2 \(from "s1"\) sums to 0\.9, not 1/,
    ],
    [
      scenario([
        [0.9, 0.3],
        [0.1, 0.7],
      ]),
      'economy.transitions.0',
      /columns sum to 1, so transpose/,
    ],
    [scenario([[1], [0.5, 0.5]]), 'economy.transitions.0', /one entry for each/],
    [scenario(EVEN, { transitions: [[0.5, 0.5]] }), 'economy.transitions', /one row for each/],
    [scenario(EVEN, { start: 'boom' }), 'economy.start', /s0, s1/],
    [
      scenario(EVEN, { disasters: { probability: 0.1, sizes: 0.2, recovery: [0.5, 0.4] } }),
      'economy.disasters.recovery',
      /sums to 0\.9/,
    ],
    [scenario([[1]], { states: [{ name: 'disaster', growth: 0 }] }), 'economy.states.0.name', /Rename/],
    [
      scenario(EVEN, {
        states: [
          { name: 'a', growth: 0 },
          { name: 'a', growth: 0.1 },
        ],
      }),
      'economy.states.1.name',
      /two states/,
    ],
  ])('%#', (given, field, message) => {
    expect(() => solve(given)).toThrow(InputError);
    expect(() => solve(given)).toThrow(message);
    expect(() => solve(given)).toThrow(expect.objectContaining({ field }));
  });

  test('rounding is accepted, with a warning where it was typed', () => {
    expect(solve(scenario(new Array(10).fill(new Array(10).fill(0.1)))).warnings).toEqual([]);
    expect(solve(scenario(new Array(3).fill([0.3333, 0.3333, 0.3333]))).warnings[0]).toMatch(/sums to 0\.9999/);
  });
});

test.each([[[...new Array(10).fill(0.1), 0]], [[0, 0.7, 0, 0.05, 0.25, 0, 0]], [[0, 0.7, 0.2, 0.1, 0]], [[1]]])(
  'states are drawn in proportion, and one of probability zero never is: %j',
  (weights) => {
    const kernel = new Kernel();
    kernel.seed(runKey(1), 0, 256);
    const draw = stateDraw(kernel, [Float64Array.from(weights).reverse(), Float64Array.from(weights)]);
    const [uniform, from, to] = [kernel.column(), kernel.column().fill(1), kernel.column()];
    const count = 256 * 400;
    const shares = weights.map(() => 0);
    for (let first = 0; first < count; first += 256) {
      uniform.set(uniform.map((_, i) => (first + i + 1 < count ? (first + i + 0.5) / count : 1 - 2 ** -53)));
      draw(uniform, from, to);
      for (const state of to) shares[state] += 1 / count;
    }
    for (const [j, weight] of weights.entries())
      expect(Math.abs(shares[j] - weight)).toBeLessThanOrEqual(weight && 1e-4);
  },
);

test("the kernel reads a state's table as plain indexing does", () => {
  const kernel = new Kernel();
  kernel.seed(runKey(1), 0, 255);
  const [table, index, x, out] = [1000, 256, 256, 256].map((length) => kernel.column(length));
  table.set(table.map((_, i) => Math.sqrt(i)));
  index.set(index.map((_, i) => (i * 37) % 1000));
  kernel.normal(x);
  kernel.routines.gather(out.byteOffset, table.byteOffset, index.byteOffset);
  expect(out).toEqual(index.map((i) => table[i]));
  kernel.routines.subtractGathered(out.byteOffset, x.byteOffset, table.byteOffset, index.byteOffset);
  expect(out).toEqual(index.map((i, lane) => x[lane] - table[i]));
});
