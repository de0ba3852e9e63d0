import { mean, sampleStandardDeviation } from 'simple-statistics';
import { expect } from 'vitest';

/** Within a share of the expected value, or of `floor` if that is larger. Null is close only to null. */
export function expectClose(actual, expected, tolerance, label = '', floor = 0) {
  if (actual === null && expected === null) return;
  const areNumbers = typeof actual === 'number' && typeof expected === 'number';
  if (areNumbers && Math.abs(actual - expected) <= tolerance * Math.max(Math.abs(expected), floor)) return;
  expect.fail(`${label}: ${actual} is not within ${tolerance} of ${expected}`);
}

/** The mean of independent draws, with its standard error. */
export function meanOf(draws) {
  const values = Array.from<number>(draws);
  return { value: mean(values), se: sampleStandardDeviation(values) / Math.sqrt(values.length) };
}

/** Within four standard errors, which must themselves be small. */
export function expectNear({ value, se }, expected, largestSe, label = '') {
  expect(Math.abs(value - expected), `${label}: ${value} ± ${se} against ${expected}`).toBeLessThanOrEqual(4 * se);
  expect(se, `${label}: standard error`).toBeLessThan(largestSe);
}

export function expectMean(draws, expected, largestSe) {
  expectNear(meanOf(draws), expected, largestSe);
}
