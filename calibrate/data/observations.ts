import { nameKey, printable, quote } from '../../files/names.js';
import { type DecimalMark, isMissing, isNumber, parseNumber, whyNotNumber } from '../../files/numbers.js';
import { type Cell, checkWidth, isEmpty, type Row, rowError, type Table } from '../../files/table.js';
import type { Named } from './countries.js';
import { whyNotTime } from './header.js';
import type { Entry, Layout, Role } from './layout.js';

/** The dated numbers of one variable in one country, in the order of the file. NaN is missing. */
export interface Observations {
  readonly years: number[];
  readonly orders: number[];
  readonly values: number[];
  readonly rows: number[];
}

export interface Country extends Named {
  readonly variables: Partial<Record<Role, Observations>>;
}

/** About a gigabyte of memory. A small gzip file can hold far more. */
const LIMITS = { observations: 20_000_000, series: 500_000 };
const SUMMARY = /^(grand )?(total|sum|mean|average)s?:?$/i;

/** Every number that the layout points to, by country. */
export async function readObservations(
  table: Table,
  layout: Layout,
  mark: DecimalMark,
  missing: readonly (string | number)[],
  warnings: string[],
): Promise<Country[]> {
  const countries = new Map<string, Country>();
  const byCell = new Map<Cell, Country>();
  const countryOf = ({ country, codes }: Entry): Country => {
    const key = nameKey(country);
    const name = country === undefined ? (layout.columns.value ?? 'series') : printable(country);
    const found = countries.get(key) ?? { name, codes: codes.map(printable).filter(Boolean), variables: {} };
    countries.set(key, found);
    byCell.set(country, found);
    return found;
  };
  const numberIn = numberReader(table, layout, mark, missing);
  let count = 0;

  for await (const row of table.rows()) {
    if (row.number <= layout.names.number) continue;
    const entries = layout.entries(row);
    if (entries.length === 0 || isRemark(table, row, entries, warnings)) continue;
    checkWidth(table, row, layout.names.cells.length);
    for (const entry of entries) {
      const { time, role } = entry;
      if (typeof time !== 'object') throw rowError(table, row.number, whyNotTime(time));
      if (entry.country === '') throw rowError(table, row.number, 'the country is missing. Name it in every row.');
      const { variables } = byCell.get(entry.country) ?? countryOf(entry);
      variables[role] ??= { years: [], orders: [], values: [], rows: [] };
      variables[role].years.push(time.year);
      variables[role].orders.push(time.order);
      variables[role].values.push(numberIn(row, entry.column));
      variables[role].rows.push(row.number);
    }
    count += entries.length;
    if (count > LIMITS.observations || byCell.size > LIMITS.series) {
      throw rowError(
        table,
        row.number,
        'the table is past the limit of 20 million values or 500,000 series. Use a part of it.',
      );
    }
  }
  return [...countries.values()];
}

function numberReader(
  table: Table,
  { names }: Layout,
  mark: DecimalMark,
  missing: readonly (string | number)[],
): (row: Row, column: number) => number {
  const missingTexts = new Set(missing.map((sign) => String(sign).toLowerCase()));
  const missingNumbers = new Set(missing.map((sign) => parseNumber(sign, '.')));
  return (row, column) => {
    const cell = row.cells[column];
    const value = parseNumber(cell, mark);
    if (!Number.isNaN(value)) return missingNumbers.has(value) ? Number.NaN : value;
    if (isMissing(cell) || missingTexts.has(String(cell).toLowerCase())) return Number.NaN;
    const flag = isNumber(cell)
      ? 'Or give the mark with --decimal.'
      : `If it means no data, add --missing ${quote(cell)}.`;
    throw rowError(table, row.number, `${whyNotNumber(cell, names.cells[column], mark)} ${flag}`);
  };
}

/** Units, notes and totals. A row that holds numbers is never passed over in silence. */
function isRemark(table: Table, row: Row, entries: readonly Entry[], warnings: string[]): boolean {
  const { time, country } = entries[0];
  const dated = typeof time === 'object';
  if (dated && country !== '') return false;
  if (entries.every(({ column }) => !isNumber(row.cells[column]))) return true;
  const label = row.cells.find((cell) => !isEmpty(cell) && SUMMARY.test(String(cell)));
  if (dated || label === undefined) return false;
  if (warnings.length < 10) warnings.push(`${table.place}, row ${row.number}: the row ${quote(label)} is left out.`);
  return true;
}
