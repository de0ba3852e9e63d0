import { mean, median, sampleCorrelation } from 'simple-statistics';
import { quote } from '../../files/names.js';
import { rowError, type Table } from '../../files/table.js';
import type { Annual } from './annual.js';
import type { Observations } from './observations.js';

/** A series as a message names it. */
export interface Subject {
  readonly table: Table;
  readonly name: string;
}

/** Beyond these, sums and ratios of levels no longer fit in a double. */
const RANGE = { smallest: 1e-150, largest: 1e150 };

/** Refuses what cannot be a level, and makes each zero missing. Returns the rows of the zeros. */
export function checkLevels({ table, name }: Subject, { values, rows }: Observations): number[] {
  const zeros: number[] = [];
  values.forEach((value, at) => {
    if (value < 0) {
      throw rowError(
        table,
        rows[at],
        `${quote(name)} has the level ${value}. A level is never negative: if these are growth rates, give the levels. If it means no data, add --missing ${value}.`,
      );
    }
    if (value === 0) {
      values[at] = Number.NaN;
      zeros.push(rows[at]);
    } else if (value < RANGE.smallest || value > RANGE.largest) {
      throw rowError(
        table,
        rows[at],
        `${quote(name)} has the level ${value}, outside 1e-150 to 1e150. Correct or rescale it.`,
      );
    }
  });
  return zeros;
}

/** Refuses returns that are surely in per cent, or gross, or that lose more than everything. */
export function checkReturns({ table, name }: Subject, { values, rows }: Observations): void {
  const present = values.filter((value) => !Number.isNaN(value));
  if (present.length === 0) return;
  const typical = median(present.map(Math.abs));
  const at = values.findIndex(
    (value) => value < -1 || value > RANGE.largest ** 0.2 || (typical > 0.6 && Math.abs(value) >= typical),
  );
  if (at < 0) return;
  throw rowError(
    table,
    rows[at],
    `${values[at]} under ${quote(name)} does not look like a net return, where 0.05 is 5%. If the column is in per cent, add --percent ${quote(name)}. If it holds gross returns or prices, turn them into net returns.`,
  );
}

/** Levels move little from year to year, and remember last year. Growth rates that never turn negative do neither. */
export function looksLikeGrowth({ years, values }: Annual): boolean {
  const pairs = years.flatMap((year, at) => (year === years[at - 1] + 1 ? at : []));
  if (pairs.length < 4) return false;
  if (median(pairs.map((at) => Math.abs(Math.log(values[at] / values[at - 1])))) > 0.25) return true;
  const nearOne = [1, 100].some((one) => Math.abs(mean([...values]) / one - 1.02) < 0.06);
  const memory = sampleCorrelation(
    pairs.map((at) => values[at - 1]),
    pairs.map((at) => values[at]),
  );
  return nearOne && pairs.length >= 15 && memory < 0.4;
}
