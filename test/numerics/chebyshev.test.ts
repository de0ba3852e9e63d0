import { expect, test } from 'vitest';
import { chebyshevGrid, evenStretch, logStretch } from '#dist/src/numerics/chebyshev.js';
import { apply, dot } from '#dist/src/numerics/linear.js';

test.each([
  ['an even', evenStretch(0, 2)],
  ['a logarithmic', logStretch(0.3, 2)],
])('%s grid interpolates and differentiates a smooth function', (_, stretch) => {
  const grid = chebyshevGrid(41, stretch);
  const values = grid.points.map((x) => 1 / (1 + x));
  for (const x of [0, 1e-320, 0.123, 1.9, 2]) {
    expect(grid.interpolate(values, x)).toBeCloseTo(1 / (1 + x), 13);
    expect(dot(grid.weightsAt(x), values)).toBeCloseTo(1 / (1 + x), 13);
    expect(grid.interpolate(apply(grid.first, values), x)).toBeCloseTo(-1 / (1 + x) ** 2, 10);
    expect(grid.interpolate(apply(grid.second, values), x)).toBeCloseTo(2 / (1 + x) ** 3, 7);
  }
});
