import { columnsNamed, listNames, nameKey, quote } from '../../files/names.js';
import { isNumber } from '../../files/numbers.js';
import { type Cell, isEmpty, type Row, rowError, type Table } from '../../files/table.js';
import { InputError } from '../../src/errors.js';
import type { ReadOptions } from './options.js';
import { looksLikeTime, parseTime, type Time } from './times.js';

/** Where the table begins, under any titles, and which way time runs in it. */
export type Header = DatesDown | DatesAcross;

export interface DatesDown {
  readonly names: Row;
  readonly timeColumn: number;
  /** Every row above the data that is as full as the names, and so may name the columns too. */
  readonly headings: readonly Row[];
  readonly data: readonly Row[];
}

export interface DatesAcross {
  readonly names: Row;
  /** By column. */
  readonly times: ReadonlyMap<number, Time>;
  readonly data: readonly Row[];
}

/** In order of preference. */
const TIME_NAMES =
  'year years yr date observationdate timeperiod time period quarter month jahr datum annee ano anno'.split(' ');
/** How far down a header is looked for. */
const TITLE_ROWS = 100;

/** Undefined if nothing in the first rows is a date. */
export function findHeader(table: Table, head: readonly Row[], { yearColumn }: ReadOptions): Header | undefined {
  const timeNames = yearColumn === undefined ? TIME_NAMES : [nameKey(yearColumn)];
  const top = head.slice(0, TITLE_ROWS);
  for (const [index, row] of top.entries()) {
    const times = yearColumn === undefined && timesAcross(row);
    if (times) return { names: row, times, data: head.slice(index + 1) };
    if (row.cells.some(isNumber) && row.cells.some(looksLikeTime)) continue;
    for (const timeColumn of columnsNamed(row, timeNames)) {
      const first = top.findIndex((below, at) => at > index && parseTime(below.cells[timeColumn]));
      const header = first < 0 ? undefined : datesDown(head, first, timeColumn, row);
      if (header) return header;
      if (first < 0 && fullness(row) > 1) refuseDates(table, head.slice(index + 1), timeColumn);
    }
  }
  if (yearColumn !== undefined) {
    throw new InputError(`${table.place}: no column of dates is named ${quote(yearColumn)}. Check --year-column.`);
  }
  return unnamedDates(head);
}

/** The place in a list of the name that a flag gives. Letter case and punctuation matter only to break a tie. */
export function findName(names: readonly Cell[], name: string, flag: string, place: string): number {
  const matches = (same: (cell: Cell) => boolean): number[] => names.flatMap((cell, at) => (same(cell) ? at : []));
  const exact = matches((cell) => String(cell) === name);
  const found = exact.length > 0 ? exact : matches((cell) => !isEmpty(cell) && nameKey(cell) === nameKey(name));
  if (found.length === 1) return found[0];
  const known = listNames(names.filter((cell) => !isEmpty(cell)));
  throw new InputError(
    found.length === 0
      ? `${place}: ${flag} ${quote(name)} is not in the table. It has ${known}.`
      : `${place}: ${found.length} columns are named ${quote(name)}. Rename all but one.`,
  );
}

function fullness({ cells }: Row): number {
  return cells.filter((cell) => !isEmpty(cell)).length;
}

/** Labels and three dates or more, mostly a year or less apart: a row of levels near 2000 is not that regular. */
function timesAcross({ cells }: Row): Map<number, Time> | undefined {
  const times = new Map<number, Time>();
  for (const [column, cell] of cells.entries()) {
    if (looksLikeTime(cell)) times.set(column, parseTime(cell) as Time);
    else if (isNumber(cell)) return undefined;
  }
  const years = [...times.values()].map(({ year }) => year);
  const close = years.filter((year, at) => Math.abs(year - years[at - 1]) <= 1).length;
  const isLabelled =
    !times.has(0) || cells.some((cell, column) => !times.has(column) && /\p{L}{3}/u.test(String(cell)));
  return isLabelled && close >= 2 && close >= years.length / 2 ? times : undefined;
}

/** `names` is a header unless it is a title, which is much emptier than the data. */
function datesDown(head: readonly Row[], first: number, timeColumn: number, names: Row): DatesDown | undefined {
  if (fullness(names) < 2 || (fullness(names) <= fullness(head[first]) / 2 && head[first - 1] !== names))
    return undefined;
  const headings = head.slice(0, first).filter((row) => fullness(row) >= fullness(names) - 1 && fullness(row) > 1);
  return { names, timeColumn, headings, data: head.slice(head.indexOf(names) + 1) };
}

function refuseDates(table: Table, below: readonly Row[], column: number): void {
  const row = below.find(({ cells }) => /^\d/.test(String(cells[column] ?? '')));
  if (row) throw rowError(table, row.number, whyNotTime(row.cells[column]));
}

export function whyNotTime(cell: Cell): string {
  const fault = isEmpty(cell) ? 'the date is missing' : `${quote(cell)} is not a year or a date`;
  return `${fault}. Write it with a year of four digits, as 1990, 1990Q1 or 1990-01-31.`;
}

/** A column of dates with no telling name: the first in which three rows running hold dates close together. */
function unnamedDates(head: readonly Row[]): DatesDown | undefined {
  for (let first = 0; first < Math.min(TITLE_ROWS, head.length - 2); first++) {
    const timeColumn = head[first].cells.findIndex((_, column) => {
      const cells = head.slice(first, first + 3).map((row) => row.cells[column]);
      const years = cells.map((cell) => parseTime(cell)?.year ?? 0);
      return cells.every(looksLikeTime) && Math.max(...years) - Math.min(...years) <= 2;
    });
    if (timeColumn < 0) continue;
    // Sparse early years come before the first such run.
    let start = first;
    while (start > 0 && looksLikeTime(head[start - 1].cells[timeColumn])) start--;
    const above = head.slice(0, start);
    const names = above.reduce((best, row) => (fullness(row) > fullness(best) ? row : best), { number: 0, cells: [] });
    if (fullness(names) >= Math.max(1, fullness(head[start]) - 1)) {
      const headings = above.filter((row) => fullness(row) >= fullness(names) - 1);
      return { names, timeColumn, headings, data: head.slice(head.indexOf(names) + 1) };
    }
    const numbered = { number: head[start].number - 1, cells: head[start].cells.map((_, at) => `column ${at + 1}`) };
    return { names: numbered, timeColumn, headings: [], data: head.slice(start) };
  }
  return undefined;
}
