import { notUnicode } from '../../files/encoding.js';
import { listNames, nameKey, quote } from '../../files/names.js';
import { type DecimalMark, findDecimalMark } from '../../files/numbers.js';
import { firstRows, openTables, type Table } from '../../files/table.js';
import { InputError } from '../../src/errors.js';
import { type Annual, annualise } from './annual.js';
import { selectCountries } from './countries.js';
import { findHeader, type Header } from './header.js';
import { findLayout, type Layout, type Role } from './layout.js';
import { type Country, type Observations, readObservations } from './observations.js';
import type { ReadOptions } from './options.js';
import { checkLevels, checkReturns, looksLikeGrowth } from './plausible.js';

/** One country's yearly series. The price index starts a year before the others, for their first year's inflation. */
export interface Series extends Partial<Record<Role, Annual>> {
  readonly name: string;
  /** `value` from a year earlier, so that growth can be had for the same years as returns. */
  readonly valueWithBase?: Annual;
}

/** How a file was understood. */
export interface Reading {
  file: string;
  /** Of a workbook. */
  sheet?: string;
  /** Of a text file. */
  encoding?: string;
  separator?: string;
  decimal?: DecimalMark;
  shape: Layout['shape'];
  headerRow: number;
  columns: Layout['columns'];
  /** 1 for yearly data. More were averaged, or compounded, to years. */
  periodsPerYear: number;
  /** Those with data between `from` and `to`, which are the first and last years that have any. */
  countries: string[];
  from: number;
  to: number;
  /** The number of yearly values. */
  observations: number;
}

export interface Panel {
  readonly series: readonly Series[];
  readonly simulated: boolean;
  readonly read: Reading;
}

/** The rows by which a table's shape is judged. */
const HEAD_ROWS = 2000;

/** The yearly series in a data file. */
export async function readPanel(file: string, options: ReadOptions, warnings: string[]): Promise<Panel> {
  const { table, header } = await chooseTable(file, options);
  const layout = findLayout(table, header, options);
  const decimal =
    options.decimal ??
    (await findDecimalMark(
      table,
      (row) => (row.number > layout.names.number ? layout.entries(row).map(({ column }) => row.cells[column]) : []),
      'Give the decimal mark with --decimal point or --decimal comma.',
    ));
  if (table.encoding === 'Windows-1252') {
    warnings.push(notUnicode(file));
  }
  const all = await readObservations(table, layout, decimal, options.missing ?? [], warnings);
  const countries = selectCountries(all, [options.country ?? []].flat(), table.place, warnings);
  const { series, periodsPerYear } = toYears(table, layout, countries, options, warnings);

  const counted = series.map((one) => (one.value ?? one.equity ?? one.bill)?.years ?? []);
  if (counted.every((years) => years.length === 0)) {
    const window = options.from === undefined && options.to === undefined ? '' : ' between --from and --to';
    throw new InputError(`${table.place}: there is no whole year of data${window}.`);
  }
  const present = series.filter((_, at) => counted[at].length > 0);
  const { sheet, encoding, separator } = table;
  const read: Reading = {
    file,
    ...(sheet === undefined ? { encoding, separator, decimal } : { sheet }),
    shape: layout.shape,
    headerRow: layout.names.number,
    columns: layout.columns,
    periodsPerYear,
    countries: present.map(({ name }) => name),
    from: counted.reduce((first, years) => Math.min(first, years[0] ?? first), Infinity),
    to: counted.reduce((last, years) => Math.max(last, years.at(-1) ?? last), -Infinity),
    observations: counted.reduce((count, years) => count + years.length, 0),
  };
  return { series: present, simulated: layout.simulated, read };
}

/** The one table of a file that has dates, and the column asked for. */
async function chooseTable(file: string, options: ReadOptions): Promise<{ table: Table; header: Header }> {
  const tables = await openTables(file, options.sheet);
  const dated: { table: Table; header: Header }[] = [];
  let fault: unknown;
  for (const table of tables) {
    const head = await firstRows(table, HEAD_ROWS);
    try {
      if (head.length < 2)
        throw new InputError(`${table.place}: the table ${head.length ? 'has no rows of data' : 'is empty'}.`);
      const header = findHeader(table, head, options);
      if (header) dated.push({ table, header });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (tables.length === 1) fault = error;
    }
  }
  if (dated.length === 0) {
    throw (
      fault ??
      new InputError(
        `${file}: found no column or row of years. Head it "year", or name it with --year-column. In a text file, separate the cells by commas, semicolons or tabs.`,
      )
    );
  }
  const wanted = options.value ?? options.equity ?? options.bill;
  const holding = dated.filter(
    ({ header }) => wanted && header.names.cells.some((cell) => nameKey(cell) === nameKey(wanted)),
  );
  const candidates = holding.length > 0 ? holding : dated;
  if (candidates.length === 1) return candidates[0];
  const sheets = listNames(candidates.map(({ table }) => table.sheet));
  throw new InputError(`${file}: ${candidates.length} sheets hold data. Name one with --sheet: ${sheets}.`);
}

function toYears(
  table: Table,
  { columns, simulated }: Layout,
  countries: readonly Country[],
  options: ReadOptions,
  warnings: string[],
): { series: Series[]; periodsPerYear: number } {
  const { from = -Infinity, to = Infinity } = options;
  const percent = (options.percent ?? []).map(nameKey);
  const zeros: number[][] = [];
  const partYears = new Set<number>();
  let periodsPerYear = 1;

  const yearly = (country: string, role: Role, all: Observations): Annual => {
    const isLevel = role === 'value' || role === 'priceIndex';
    const observations = between(all, isLevel ? from - 1 : from, to);
    const column = columns[role] ?? country;
    if (isLevel) {
      zeros.push(checkLevels({ table, name: role === 'value' ? country : column }, observations));
    } else {
      const scale = percent.includes(nameKey(options[role])) ? 100 : 1;
      for (const [at, value] of observations.values.entries()) observations.values[at] = value / scale;
      checkReturns({ table, name: column }, observations);
    }
    const annual = annualise(table, country, role, observations);
    for (const year of annual.partYears) partYears.add(year);
    periodsPerYear = Math.max(periodsPerYear, annual.periodsPerYear);
    return annual;
  };
  const series = countries.map(({ name, variables }): Series => {
    const roles = Object.entries(variables).map(([role, all]) => [role, yearly(name, role as Role, all)]);
    const { value, ...others }: Partial<Record<Role, Annual>> = Object.fromEntries(roles);
    return { name, ...others, ...(value && { value: since(value, from), valueWithBase: value }) };
  });

  const zeroRows = zeros.flat();
  if (zeroRows.length > 0) {
    warnings.push(`A level of zero is taken as missing: ${zeroRows.length} in all, the first in row ${zeroRows[0]}.`);
  }
  if (partYears.size > 0) {
    const years = [...partYears].sort((a, b) => a - b);
    warnings.push(
      `Years with periods missing are left out: ${years.slice(0, 8).join(', ')}${years.length > 8 ? ' and more' : ''}.`,
    );
  }
  if (!simulated) warnOfLevels(series, warnings);
  return { series, periodsPerYear };
}

function warnOfLevels(series: readonly Series[], warnings: string[]): void {
  const beforeGap = ({ value }: Series): number | undefined =>
    value?.years.find((year, at, years) => years[at + 1] > year + 1);
  const broken = series.filter((one) => beforeGap(one) !== undefined);
  if (broken.length > 0) {
    warnings.push(
      `Years are missing within ${broken.length} series, first in ${quote(broken[0].name)} after ${beforeGap(broken[0])}. A fall across a gap is not seen.`,
    );
  }
  const rates = series.filter(({ value }) => value && looksLikeGrowth(value));
  if (rates.length > series.length / 2) {
    warnings.push(
      `${quote(rates[0].name)}, from row ${rates[0].value?.rows[0]}, moves like growth rates and not like levels. If so, these results mean nothing: give the levels.`,
    );
  }
}

function between({ years, orders, values, rows }: Observations, from: number, to: number): Observations {
  if (from === -Infinity && to === Infinity) return { years, orders, values, rows };
  const within = (_: number, at: number): boolean => years[at] >= from && years[at] <= to;
  return {
    years: years.filter(within),
    orders: orders.filter(within),
    values: values.filter(within),
    rows: rows.filter(within),
  };
}

function since(annual: Annual, from: number): Annual {
  const { years, values, rows } = annual;
  return years[0] < from ? { years: years.slice(1), values: values.slice(1), rows: rows.slice(1) } : annual;
}
