import { columnsNamed, listNames, nameKey, printable } from '../../files/names.js';
import { isMissing, isNumber } from '../../files/numbers.js';
import { type Cell, isEmpty, type Row, type Table } from '../../files/table.js';
import { InputError } from '../../src/errors.js';
import { shareOfCountries } from './countries.js';
import { type DatesAcross, type DatesDown, findName, type Header } from './header.js';
import type { ReadOptions } from './options.js';
import { type Clock, parsePeriod, parseTime, type Time } from './times.js';

/** What a column is used as, with the flag that names it. */
export const ROLES = { value: '--value', equity: '--equity', bill: '--bill', priceIndex: '--price-index' } as const;
export type Role = keyof typeof ROLES;

/** One cell of data, with what it is a value of. */
export interface Entry {
  readonly role: Role;
  /** Undefined in a table of one series. */
  readonly country: Cell;
  readonly codes: readonly Cell[];
  readonly column: number;
  /** The date, or the cell that should have held one. */
  readonly time: Time | Cell;
}

/** How the rows of a table hold series. */
export interface Layout {
  readonly shape: 'one series' | 'long' | 'a country a column' | 'a year a column';
  readonly names: Row;
  /** The name of each column in use. */
  readonly columns: Partial<Record<Role | 'year' | 'country', string>>;
  /** Whether the series are simulated paths, which are independent of each other. */
  readonly simulated: boolean;
  entries(row: Row): Entry[];
}

const CODE_NAMES = 'countrycode iso iso3 iso3c isocode iso2 iso2c code ccode'.split(' ');
const COUNTRY_NAMES = [
  ...'country countryname entity nation economy referencearea refarea location geo path land pays pais'.split(' '),
  ...CODE_NAMES,
];
const INDICATOR_NAMES = 'indicatorname seriesname indicatorcode seriescode indicator series variable'.split(' ');
const PERIOD_NAMES = ['month', 'quarter', 'qtr'];
/** Numbers that are no data: a row's index as pandas and R write it, and the parts of a date. */
const NOT_DATA = /^(|unnamed0|ifs|year|date|month|quarter|qtr)$/;

export function findLayout(table: Table, header: Header, options: ReadOptions): Layout {
  return 'times' in header ? yearsAcross(table, header, options) : yearsDown(table, header, options);
}

function rolesAsked(options: ReadOptions): Role[] {
  return (Object.keys(ROLES) as Role[]).filter((role) => options[role] !== undefined);
}

function findCountryColumn(table: Table, { names, data }: Header, { countryColumn }: ReadOptions): number | undefined {
  if (countryColumn !== undefined) return findName(names.cells, countryColumn, '--country-column', table.place);
  // GEO is also Georgia's code, and then heads a column of numbers.
  const isGeorgia = (column: number): boolean =>
    nameKey(names.cells[column]) === 'geo' && data.some(({ cells }) => isNumber(cells[column]));
  return columnsNamed(names, COUNTRY_NAMES).find((column) => !isGeorgia(column));
}

function yearsDown(table: Table, header: DatesDown, options: ReadOptions): Layout {
  const { names, timeColumn } = header;
  const countryColumn = findCountryColumn(table, header, options);
  const simulated = countryColumn !== undefined && nameKey(names.cells[countryColumn]) === 'path';
  const timeOf = timeReader(header, simulated);
  const dated = header.data.filter((row) => typeof timeOf(row) === 'object');
  const codeColumns = columnsNamed(names, CODE_NAMES);
  const numeric = names.cells.flatMap((name, column) => {
    if ([timeColumn, countryColumn, ...codeColumns].includes(column) || NOT_DATA.test(nameKey(name))) return [];
    const filled = dated.map(({ cells }) => cells[column]).filter((cell) => !isMissing(cell));
    return filled.length === 0 || filled.some(isNumber) ? column : [];
  });
  const label = (column: number): string => printable(names.cells[column]);
  const year = label(timeColumn);

  const countries = countryColumn === undefined && countryHeadings(header, numeric, options);
  if (countries) {
    const series = numeric.map((column) => ({
      country: countries.cells[column] || names.cells[column],
      codes: header.headings.map(({ cells }) => cells[column]),
      column,
    }));
    const entries = (row: Row): Entry[] => {
      const time = timeOf(row);
      return series.map(({ country, codes, column }) => ({ role: 'value', country, codes, column, time }));
    };
    return { shape: 'a country a column', names, columns: { year }, simulated, entries };
  }

  const used = rolesAsked(options).map((role): [Role, number] => [
    role,
    findName(names.cells, options[role] as string, ROLES[role], table.place),
  ]);
  if (used.length === 0 || (options.value === undefined && simulated)) {
    used.unshift([
      'value',
      simulated ? consumptionColumn(table, names) : onlyColumn(table, names, numeric, countryColumn),
    ]);
  }
  const columns = { year, ...Object.fromEntries(used.map(([role, column]) => [role, label(column)])) };
  return {
    shape: countryColumn === undefined ? 'one series' : 'long',
    names,
    columns: countryColumn === undefined ? columns : { country: label(countryColumn), ...columns },
    simulated,
    entries(row) {
      const country = countryColumn === undefined ? undefined : (row.cells[countryColumn] ?? '');
      const codes = codeColumns.map((column) => row.cells[column]);
      const time = timeOf(row);
      return used.map(([role, column]) => ({ role, country, codes, column, time }));
    },
  };
}

/** Reads a row's date from its column, and from a column of months or quarters if the date is a bare year. */
function timeReader({ names, timeColumn, data }: DatesDown, simulated: boolean): (row: Row) => Time | Cell {
  const days = data.some(
    ({ cells }) => /^\d{4,5}$/.test(String(cells[timeColumn])) && Number(cells[timeColumn]) > 3000,
  );
  const isDate = /dat(e|um)/.test(nameKey(names.cells[timeColumn]));
  const clock: Clock = simulated ? 'period-ends' : days && isDate ? 'serial-days' : 'years';
  const periodColumn = columnsNamed(names, PERIOD_NAMES).find((column) => column !== timeColumn);
  const [dateColumn] = columnsNamed(names, ['date']);
  return ({ cells }) => {
    const time = parseTime(cells[timeColumn], clock);
    if (time?.order !== 0) return time ?? cells[timeColumn];
    const order = parsePeriod(cells[periodColumn ?? -1]) || parseTime(cells[dateColumn])?.order;
    return order ? { year: time.year, order } : time;
  };
}

/** The row that names a country for each column, if that is what the columns are. */
function countryHeadings({ names, headings }: DatesDown, numeric: number[], options: ReadOptions): Row | undefined {
  const share = (row: Row): number => shareOfCountries(numeric.map((column) => row.cells[column]));
  if (rolesAsked(options).length > 0 && !options.wide) return undefined;
  const best = headings.reduce((most, row) => (share(row) > share(most) ? row : most), names);
  return options.wide || share(best) > 0.5 ? best : undefined;
}

function consumptionColumn(table: Table, names: Row): number {
  const [column] = columnsNamed(names, ['consumption']);
  if (column !== undefined) return column;
  throw new InputError(
    `${table.place}: the dataset has no column "consumption" of levels. Simulate it with --columns consumption, or name a column of levels with --value.`,
  );
}

function onlyColumn(table: Table, names: Row, numeric: number[], countryColumn?: number): number {
  if (numeric.length === 1) return numeric[0];
  if (numeric.length === 0) throw new InputError(`${table.place}: no named column beside the dates holds numbers.`);
  const choices = listNames(numeric.map((column) => names.cells[column]));
  const orWide = countryColumn === undefined ? ', or add --wide if each is a country' : '';
  throw new InputError(
    `${table.place}: ${numeric.length} columns could hold the levels. Name one with --value${orWide}: ${choices}.`,
  );
}

function yearsAcross(table: Table, header: DatesAcross, options: ReadOptions): Layout {
  const { names, times, data } = header;
  const indicatorColumns = columnsNamed(names, INDICATOR_NAMES);
  const firstLabel = names.cells.findIndex((_, column) => !times.has(column));
  const countryColumn =
    findCountryColumn(table, header, options) ?? (indicatorColumns.includes(firstLabel) ? undefined : firstLabel);
  const codeColumns = columnsNamed(names, CODE_NAMES);
  const dated = [...times];
  const filled = data.filter(({ cells }) => dated.some(([column]) => isNumber(cells[column])));
  const indicatorsIn = (columns: number[]): Cell[] =>
    [...new Set(columns.flatMap((column) => filled.map(({ cells }) => cells[column])))].filter(
      (cell) => !isEmpty(cell),
    );

  const indicators = indicatorsIn(indicatorColumns.slice(0, 1));
  const known = indicatorsIn(indicatorColumns);
  const used = rolesAsked(options).map((role): [Role, Cell] => {
    if (known.length > 0) return [role, known[findName(known, options[role] as string, ROLES[role], table.place)]];
    throw new InputError(`${table.place}: the table has a year a column, and one variable. Leave out ${ROLES[role]}.`);
  });
  if (used.length === 0 && indicators.length > 1) {
    throw new InputError(
      `${table.place}: the table holds ${indicators.length} indicators. Name one with --value: ${listNames(indicators, 20)}.`,
    );
  }
  if (used.length === 0) used.push(['value', indicators[0]]);

  const named = used.filter(([, indicator]) => indicator !== undefined).map(([role, name]) => [role, printable(name)]);
  const country = countryColumn === undefined ? [] : [['country', printable(names.cells[countryColumn])]];
  return {
    shape: 'a year a column',
    names,
    columns: Object.fromEntries([...country, ...named]),
    simulated: false,
    entries({ cells }) {
      const country = countryColumn === undefined ? undefined : (cells[countryColumn] ?? '');
      const codes = codeColumns.map((column) => cells[column]);
      return used
        .filter(([, name]) => name === undefined || indicatorColumns.some((column) => cells[column] === name))
        .flatMap(([role]) => dated.map(([column, time]) => ({ role, country, codes, column, time })));
    },
  };
}
