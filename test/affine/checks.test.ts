import { InputError } from 'disaster-mc';
import { expect, test } from 'vitest';
import { commonNames } from '#dist/src/scenario/result-names.js';
import { modelOf, overBlocks, TANGLED } from './economies.js';

const root = (name = 'v') => ({ drift: { constant: 0.01, [name]: -0.2 }, variance: { [name]: 0.01 } });
const gaussian = (name = 'x') => ({ drift: { [name]: -0.2 }, variance: 0.01 });
const jump = (states, intensity = 0.1) => ({ intensity, outcomes: [{ consumption: -0.1, states }] });
const pair = (a, b, value) => ({ between: [a, b], value });
const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`s${i}`, gaussian(`s${i}`)]));
const v = root();
const x = gaussian();

function refusal(run) {
  try {
    run();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return `${error.field} ${error.message}`;
  }
  throw new Error('it was accepted');
}

test.each([
  ['nine states', { states: many(9) }, /economy\.states.*limit is 8/],
  ['a state named as a series', { states: { sdf: gaussian('sdf') } }, /states\.sdf.*Rename/],
  ['a state named as a column', { states: { year: gaussian('year') } }, /states\.year.*Rename/],
  ['a state named constant', { states: { constant: x } }, /states\.constant.*Rename/],
  ['a drift in an unknown state', { states: { x }, drift: { y: 1 } }, /economy\.drift\.y.*Use constant, x/],
  ['a jump in an unknown state', { states: { x }, jumps: [jump({ y: 1 })] }, /outcomes\.0\.states\.y.*Use x/],
  ['a negative variance', { variance: -0.1 }, /economy\.variance.*can turn negative/],
  ['a variance that falls with a state', { states: { v }, variance: { constant: 1, v: -1 } }, /on v is -1/],
  ['a variance in a Gaussian state', { states: { x }, variance: { x: 1 } }, /x\.variance.*economy\.variance can turn/],
  ['an intensity in a Gaussian state', { states: { x }, jumps: [jump({}, { x: 1 })] }, /0\.intensity can turn/],
  ['a shifted square root', { states: { v: { ...v, variance: { constant: 1, v: 1 } } } }, /v\.variance.*floor/],
  ['a drift below zero', { states: { v: { ...v, drift: { constant: -1, v: -1 } } } }, /v\.drift.*below zero/],
  ['a Gaussian target', { states: { v: { ...v, drift: { v: -1, x: 1 } }, x } }, /x\.variance.*v\.drift/],
  ['a jump below zero', { states: { v }, jumps: [jump({ v: -0.01 })] }, /outcomes\.0\.states\.v.*below zero/],
  [
    'a correlation above 1',
    { states: { x, y: gaussian('y') }, covariances: [pair('x', 'y', 0.02)] },
    /covariances\.0\.value.*within ±0\.01/,
  ],
  ['a covariance that outlives a variance', { states: { v, x }, covariances: [pair('x', 'v', 0.001)] }, /must be 0/],
  [
    'correlations that contradict each other',
    { states: many(3), covariances: [pair('s0', 's1', 0.009), pair('s1', 's2', 0.009), pair('s0', 's2', -0.009)] },
    /economy\.covariances.*not positive semidefinite/,
  ],
  ['a pair listed twice', { states: many(2), covariances: [pair('s0', 's1', 0), pair('s1', 's0', 0)] }, /repeats/],
  ['a state paired with itself', { states: { x }, covariances: [pair('x', 'x', 0)] }, /Use economy\.states\.x\.var/],
  ['weights of zero', { jumps: [{ intensity: 1, outcomes: [{ weight: 0 }] }] }, /0\.outcomes.*weight of 1/],
  ['a jump named default', { jumps: [{ ...jump({}), name: 'default', disaster: false }] }, /0\.name.*Rename/],
  ['an explosive state', { states: { v, x: { drift: { x: 0.1, v: 1 } } } }, /x\.drift.*x explosive.* 0\.1 a year/],
  ['a random walk', { states: { x: { drift: 0, variance: 1 } } }, /x without mean reversion/],
  [
    'states that explode together',
    { states: { v, x: { drift: { x: -1, y: 2 } }, y: { drift: { x: 2, y: -1 } } } },
    /x and y, which feed each other, explosive.* 1 a year/,
  ],
  ['a cycle that never fades', { states: { x: { drift: { y: 1 } }, y: { drift: { x: -1 } } } }, /without mean rev/],
  [
    'too much self-excitation',
    { states: { v }, jumps: [jump({ v: 0.3 }, { v: 1 })] },
    /v explosive.*jumps are counted/,
  ],
])('refuses %s, naming the field and the cure', (_, economy, message) => {
  expect(refusal(() => modelOf(economy))).toMatch(message);
});

test.each([
  ['no states', {}],
  ['eight states', { states: many(8) }],
  ['any text as a name', { states: { 'λ, "t"': root('λ, "t"'), toString: gaussian('toString') } }],
  ['a correlation of exactly 1', { states: many(2), covariances: [pair('s0', 's1', 0.01)] }],
  ['a fading cycle', { states: { x: { drift: { y: 1 } }, y: { drift: { x: -1, y: -0.1 }, variance: 1 } } }],
  [
    'a state that only jumps',
    { states: { h: { drift: { constant: 0.1, h: -1 } } }, jumps: [jump({ h: 0.5 }, { h: 1 })] },
  ],
  ['a state that stays at zero', { states: { v: { ...v, drift: { v: -1 } } }, variance: { v: 1 } }],
  ['everything at once', TANGLED],
])('simulates %s', (_, economy) => {
  const tracked = { integrals: { curved: (state) => Math.exp(0.1 * (state[0] ?? 0)) } };
  const { values } = overBlocks(modelOf(economy), { blocks: 1, substeps: 12, tracked }, (paths) => {
    paths.advance(1);
    const { after, integral, logGrowth } = paths.step;
    return { values: [logGrowth, integral.curved, ...Object.values(after)].flatMap((column) => [...column]) };
  });
  expect(values.every(Number.isFinite)).toBe(true);
});

test('warns of a disaster written as a positive size', () => {
  const { warnings } = modelOf({ jumps: [{ intensity: 0.02, outcomes: [{ consumption: 0.3 }] }] });
  expect(warnings.join()).toMatch(/jumps\.0 counts as a disaster but never lowers/);
});

test('refuses to simulate what would never finish', () => {
  const simulate = (economy) => () => overBlocks(modelOf(economy), { blocks: 1 }, () => ({}));
  expect(refusal(simulate({ states: { x: { drift: { x: -1e5 }, variance: 1 } } }))).toMatch(/10000 steps a year/);
  expect(refusal(simulate({ states: { x: { drift: { x: -1e-7 } } }, jumps: [jump({ x: 1 })] }))).toMatch(/too slow/);
});

test('no state can take the name of a series, or of a result that has a mean', () => {
  const subjects = commonNames([], 1).flatMap((name) => /^(\w+)\.mean$/.exec(name)?.[1] ?? []);
  expect(subjects).toContain('longYield');
  for (const name of subjects) expect(refusal(() => modelOf({ states: { [name]: gaussian(name) } }))).toMatch(/Rename/);
});
