import { expect, test } from 'vitest';
import { disagreements } from '../../bench/jobs.mjs';
import { interleave, verdict } from '../../bench/measure.mjs';

const mean = { value: 0.07, se: 0.001, quantiles: { '0.05': 0.03, '0.5': 0.07, '0.95': 0.11 } };
const ours = { 'excessReturn.mean': mean, 'priceDividend.mean': { value: null } };
const faults = (change) => disagreements(ours, { 'excessReturn.mean': { ...mean, ...change } }, 10_000);

test('a peer that differs by sampling error agrees', () => {
  expect(faults({ value: 0.072 })).toEqual([]);
});

test('a peer with a wrong moment, a wrong quantile or less work is refused', () => {
  expect(faults({ value: 0.08 })).toHaveLength(1);
  expect(faults({ value: Number.NaN })).toHaveLength(1);
  expect(faults({ quantiles: { ...mean.quantiles, '0.95': 0.13 } })).toHaveLength(1);
  expect(disagreements(ours, {}, 10_000)).toEqual(['excessReturn.mean is missing']);
});

test('contenders take turns to go first', async () => {
  let calls = 0;
  expect(await interleave([() => calls++, () => calls++], 2)).toEqual([
    [0, 3],
    [1, 2],
  ]);
});

test('a target is judged by the median round', () => {
  expect(verdict([2, 2.9, 9], { atLeast: 3 })).toBe('MISSES ≥ 3');
  expect(verdict([1, 1.4, 9], { atMost: 1.5 })).toBe('meets ≤ 1.5');
});
