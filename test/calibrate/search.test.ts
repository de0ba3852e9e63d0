import { expect, test } from 'vitest';
import { search } from '#dist/calibrate/search/search.js';

const box = (low: number, high: number, ...starts: number[]) => starts.map((start) => ({ low, high, start }));

test('a root at the end of a curved valley is found to rounding', async () => {
  const { point } = await search(([x, y]) => [10 * (y - x * x), 1 - x], box(-5, 5, -1.2, 1));
  expect(point).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
});

test('a small region with a solution is found from a start outside it', async () => {
  const inside = (x: number, y: number) => Math.hypot(x - 7, y - 3) < 0.3;
  const { point } = await search(([x, y]) => (inside(x, y) ? [x - 7.1, y - 3] : undefined), box(0, 10, 1, 9));
  expect(point).toEqual([expect.closeTo(7.1, 10), expect.closeTo(3, 10)]);
});

test('the best point on the edge of existence is found', async () => {
  const { point } = await search(([x, y]) => (x + y <= 2 ? [x - 2, y - 1] : undefined), box(0, 3, 0.1, 1.5));
  expect(point).toEqual([expect.closeTo(1.5, 3), expect.closeTo(0.5, 3)]);
});

test('a minimum at a jump in the loss beats a smooth one beside the start', async () => {
  const { point, loss } = await search(([x]) => (x < 4 ? [x - 1, 0.5] : [x - 3.9, 0]), box(0, 10, 1.2));
  expect(point[0]).toBeCloseTo(4, 7);
  expect(loss).toBeCloseTo(0.01, 7);
});

test('no point is tried outside the bounds, and a fit may end on one', async () => {
  const tried: number[] = [];
  const { point } = await search(([x, y]) => (tried.push(x, y) ? [x - 5, y - x / 2] : []), box(0, 1, 0.2, 0.9));
  expect(point).toEqual([1, expect.closeTo(0.5, 7)]);
  expect([Math.min(...tried) >= 0, Math.max(...tried)]).toEqual([true, 1]);
});

test.each([
  [0, 5, 51],
  [-0.3, 0.3, 7],
  [0.7, 1.05, 4],
])('a grid from %d to %d in tenths holds exactly the decimals', async (low, high, count) => {
  const tried: number[] = [];
  await search(([x]) => [tried.push(x)], [{ low, high, step: 0.1 }]);
  expect(tried).toEqual(Array.from({ length: count }, (_, k) => (Math.round(10 * low) + k) / 10));
});

test('parameters off the grid are fitted at each of its points', async () => {
  const { point } = await search(([x, y]) => [x - y, y - 0.74], [...box(0, 1, 0), { low: 0, high: 1, step: 0.25 }]);
  expect(point).toEqual([expect.closeTo(0.75, 7), 0.75]);
});

test('a search that never waits still hears an abort', async () => {
  const axes = [0, 1].map(() => ({ low: 0, high: 1, step: 1e-5 }));
  await expect(search(() => [1], axes, { signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
});
