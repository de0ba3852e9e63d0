import { mean } from 'simple-statistics';
import { quote } from '../../files/names.js';
import { rowError, type Table } from '../../files/table.js';
import type { Role } from './layout.js';
import type { Observations } from './observations.js';

/** A value for each whole year that has one, in the order of time. */
export interface Annual {
  readonly years: readonly number[];
  readonly values: readonly number[];
  /** The row of each year's first observation. */
  readonly rows: readonly number[];
}

export interface Annualised extends Annual {
  readonly periodsPerYear: number;
  /** Years with some of their periods missing, which are left out. */
  readonly partYears: readonly number[];
}

const compound = (returns: number[]): number =>
  returns.length === 1 ? returns[0] : returns.reduce((gross, net) => gross * (1 + net), 1) - 1;

/** A flow is averaged over the year. Returns run from end to end of it, so the index that deflates them does too. */
const COMBINE: Record<Role, (values: number[]) => number> = {
  value: mean,
  equity: compound,
  bill: compound,
  priceIndex: (values) => values[values.length - 1],
};

/** Weeks and trading days vary in number, so a year of them counts as whole with this share of the most seen. */
const NEARLY_ALL = 0.9;

export function annualise(table: Table, country: string, role: Role, observations: Observations): Annualised {
  const groups = groupByYear(table, country, observations);
  const most = groups.reduce((length, group) => Math.max(length, group.length), 1);
  const needed = most <= 12 ? most : NEARLY_ALL * most;
  const annual = { years: [] as number[], values: [] as number[], rows: [] as number[], partYears: [] as number[] };
  for (const group of groups) {
    const values = group.map((at) => observations.values[at]).filter((value) => !Number.isNaN(value));
    const year = observations.years[group[0]];
    if (values.length >= needed) {
      annual.years.push(year);
      annual.values.push(COMBINE[role](values));
      annual.rows.push(observations.rows[group[0]]);
    } else if (values.length > 0) annual.partYears.push(year);
  }
  return { ...annual, periodsPerYear: most };
}

/** The places of each year's observations, sorted by date. Two of one date are an error. */
function groupByYear(table: Table, country: string, { years, orders, rows }: Observations): number[][] {
  const sorted = years.map((_, at) => at).sort((a, b) => years[a] - years[b] || orders[a] - orders[b]);
  const duplicate = (first: number, second: number): Error =>
    rowError(
      table,
      rows[second],
      rows[first] === rows[second]
        ? `${quote(country)} has two columns for one date of ${years[first]}. Remove or rename one.`
        : `${quote(country)} has the year ${years[first]} twice, here and in row ${rows[first]}. Remove one, or if the rows are of different series, name the column that tells them apart with --country-column.`,
    );
  const groups: number[][] = [];
  for (const at of sorted) {
    const group = groups.at(-1);
    if (!group || years[group[0]] !== years[at]) groups.push([at]);
    else if (orders[group[group.length - 1]] === orders[at]) throw duplicate(group[group.length - 1], at);
    else group.push(at);
  }
  // In a yearly series, a second date in one year is a duplicate too.
  const crowded = groups.filter((group) => group.length > 1);
  if (crowded.length > 0 && crowded.length < groups.length / 2 && crowded.every((group) => group.length < 4)) {
    throw duplicate(crowded[0][0], crowded[0][1]);
  }
  return groups;
}
