import { expect, test } from 'vitest';
import { integrate } from '#dist/src/numerics/ode.js';
import { explosionOf, solutionOf } from '#dist/src/numerics/riccati.js';

const follow = ({ variance, drift, level }, until) =>
  integrate(
    ([y], slope) => slope.set([(variance * y * y) / 2 + drift * y + level, y]),
    { time: 0, y: new Float64Array(2) },
    until,
  );

test('the tangent is followed, and its pole found', () => {
  const tangent = { variance: 2, drift: 0, level: 1 };
  expect(follow(tangent, 1.5).y[0]).toBeCloseTo(Math.tan(1.5), 8);
  expect(follow(tangent, 2).time).toBeCloseTo(Math.PI / 2, 8);
});

test.each([
  ['settles', 0.005, -0.1, -1],
  ['has no variance', 0, -0.1, 0.5],
  ['has a double root', 0.5, -1, 1],
  ['settles far from an unstable start', 0.005, 0.3, -1e-3],
  ['has no real root', 0.005, -0.02, 0.8],
  ['runs from its roots', 0.005, 0.2, 0.1],
])('the closed form holds for a Riccati equation that %s', (_, variance, drift, level) => {
  const quadratic = { variance, drift, level };
  const explosion = Math.min(explosionOf(quadratic), 200);
  expect(follow(quadratic, 200).time).toBeCloseTo(explosion, 6);
  for (const time of [0.01 * explosion, 0.3 * explosion, 0.9 * explosion]) {
    const { y } = follow(quadratic, time);
    for (const [i, exact] of solutionOf(quadratic, time).entries()) expect(exact / y[i]).toBeCloseTo(1, 8);
  }
});

test('an equation too stiff to follow is refused, and does not hang', () => {
  expect(() => follow({ variance: 0, drift: -1e7, level: 1 }, 100)).toThrow(/too far apart/);
});
