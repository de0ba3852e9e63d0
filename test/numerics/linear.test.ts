import { expect, test } from 'vitest';
import { apply, exponential, isStable, solveLinear, squareMatrix } from '#dist/src/numerics/linear.js';

const matrix = (rows) => squareMatrix(rows.length, (i, j) => rows[i][j]);

test('a system with zeros on its diagonal is solved, and left as it was', () => {
  const a = squareMatrix(40, (i, j) => (i === j ? 0 : Math.sin(i * j + i + 1)));
  const x = Float64Array.from({ length: 40 }, (_, i) => i - 7);
  const b = apply(a, x);
  for (const [i, found] of solveLinear(a, b).entries()) expect(found).toBeCloseTo(x[i], 9);
  expect(apply(a, x)).toEqual(b);
});

test('the exponential of a generator of rotations is a rotation', () => {
  const [[cosine, sine]] = exponential(
    squareMatrix(2, (i, j) => j - i),
    100,
  );
  expect(cosine).toBeCloseTo(Math.cos(100), 12);
  expect(sine).toBeCloseTo(Math.sin(100), 12);
});

test.each([
  [
    [
      [-1e-4, 1e3],
      [0, -5],
    ],
    true,
  ],
  [
    [
      [-0.01, 1],
      [-1, -0.01],
    ],
    true,
  ],
  [
    [
      [-1, 2],
      [2, -1],
    ],
    false,
  ],
  [
    [
      [0, 1],
      [0, -1],
    ],
    false,
  ],
])('whether %j is stable: %s', (rows, stable) => {
  expect(isStable(matrix(rows))).toBe(stable);
});
