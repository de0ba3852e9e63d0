import { type Finding, SURELY_SEEN } from '../check.js';
import type { Statistic } from './experiment.js';

/** With fewer paths than this carrying its variance, a mean is far from normal. */
const LEAST_SUPPORT = 30;

/** The sums of powers of a statistic's deviations from its closed form. */
export interface Tally {
  readonly statistic: Statistic;
  count: number;
  sum: number;
  squares: number;
  fourths: number;
  /** Of the logs of the payoffs behind it. */
  logs: number;
  squaredLogs: number;
}

export function emptyTally(statistic: Statistic): Tally {
  return { statistic, count: 0, sum: 0, squares: 0, fourths: 0, logs: 0, squaredLogs: 0 };
}

export function addValues(tally: Tally, values: Float64Array, size: number, logs?: Float64Array): void {
  const { closedForm } = tally.statistic;
  for (let i = 0; i < size; i++) {
    const deviation = values[i] - closedForm;
    const square = deviation * deviation;
    tally.sum += deviation;
    tally.squares += square;
    tally.fourths += square * square;
  }
  for (let i = 0; logs && i < size; i++) {
    tally.logs += logs[i];
    tally.squaredLogs += logs[i] * logs[i];
  }
  tally.count += size;
}

export function mergeTallies(left: Tally, right: Tally): Tally {
  return {
    statistic: left.statistic,
    count: left.count + right.count,
    sum: left.sum + right.sum,
    squares: left.squares + right.squares,
    fourths: left.fourths + right.fourths,
    logs: left.logs + right.logs,
    squaredLogs: left.squaredLogs + right.squaredLogs,
  };
}

export function findingOf({ statistic, count, sum, squares, fourths, logs, squaredLogs }: Tally): Finding {
  const { isShare, rareEffect = 0, ...known } = statistic;
  const { closedForm, allowance } = statistic;
  const value = closedForm + sum / count;
  if (isShare) {
    // Bernstein's inequality: a binomial tail exceeds the normal one by no more than a few counts, however rare.
    const se = Math.sqrt(Math.max(closedForm * (1 - closedForm), 0) / count);
    return se > 0 ? { ...known, value, se, unseen: SURELY_SEEN / count } : { ...known, value };
  }
  const se = Math.sqrt(Math.max(squares / count - (sum / count) ** 2, 0) / (count - 1));
  const finding = { ...known, value, se, unseen: (SURELY_SEEN * rareEffect) / count };
  // A lognormal's variance shows only in exp(2 × the variance of its log) draws. With fewer, it looks small and steady.
  const shortfall = Math.exp(2 * (squaredLogs / count - (logs / count) ** 2)) / count;
  if (shortfall > 1)
    return { ...finding, doubt: { reason: 'its payoffs are too uneven to average', factor: shortfall } };
  const support = (squares * squares) / fourths;
  if (se <= allowance / 100 || support >= LEAST_SUPPORT) return finding;
  const factor = Number.isFinite(support) ? Math.max(LEAST_SUPPORT / support, 2) : undefined;
  return { ...finding, doubt: { reason: 'a few paths carry its variance', factor } };
}
