import { sampleStandardDeviation } from 'simple-statistics';
import { randomStream } from '../src/kernel/key.js';
import type { Result, Results } from '../src/results.js';

/** Sums over one unit of the data, a calendar year or a group of paths, from which every statistic follows. */
export type Tally = number[];

export interface Resampling {
  readonly seed: string | number;
  /** Whether the units are years, which are drawn in runs, since each depends on its neighbours. */
  readonly serial: boolean;
}

const REPLICATIONS = 1000;
const FEWEST_UNITS = 8;

/**
 * Standard errors by the circular block bootstrap (Politis and Romano 1992), with blocks of n^(1/3) units.
 * A statistic that a tenth of the resamples cannot give, as NaN, gets none.
 */
export function bootstrapErrors(
  units: readonly Tally[],
  statistics: (total: Tally) => Record<string, number>,
  { seed, serial }: Resampling,
): Record<string, number> {
  if (units.length < FEWEST_UNITS) return {};
  const length = serial ? Math.ceil(Math.cbrt(units.length)) : 1;
  const blocks = units.map((unit, first) => {
    const block = unit.map(() => 0);
    for (let at = first; at < first + length; at++) addTo(block, units[at % units.length]);
    return block;
  });
  const random = randomStream(seed, 'bootstrap');
  const draws = Math.round(units.length / length);
  const replications = Array.from({ length: REPLICATIONS }, () => {
    const total = units[0].map(() => 0);
    for (let draw = 0; draw < draws; draw++) addTo(total, blocks[Math.floor(random() * blocks.length)]);
    return statistics(total);
  });
  const errors = Object.keys(replications[0]).flatMap((name) => {
    const values = replications.map((replication) => replication[name]).filter(Number.isFinite);
    return values.length < 0.9 * REPLICATIONS ? [] : [[name, sampleStandardDeviation(values)]];
  });
  return Object.fromEntries(errors);
}

export function addTo(total: Tally, part: readonly number[]): void {
  for (let i = 0; i < part.length; i++) total[i] += part[i];
}

/** The sample s.d. from a count, a sum and a sum of squares, which the caller has centred so that little cancels. */
export function sdOfSums(count: number, sum: number, squares: number): number {
  return count < 2 ? Number.NaN : Math.sqrt(Math.max(0, squares - (sum * sum) / count) / (count - 1));
}

/** Each value with its standard error. In place of a value that the data cannot give stands the reason. */
export function withErrors(values: Record<string, number | string>, errors: Record<string, number>): Results {
  const result = (value: number | string, se?: number): Result => {
    if (typeof value === 'string') return { value: null, reason: value };
    if (!Number.isFinite(value)) return { value: null, reason: 'it is too large to hold' };
    return Number.isFinite(se)
      ? { value, se }
      : { value, se: null, reason: 'the data are too few for a standard error' };
  };
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, result(value, errors[name])]));
}
