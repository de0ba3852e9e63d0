import { InputError } from '../src/errors.js';
import { gunzip, readBytes } from './bytes.js';
import type { Encoding } from './encoding.js';
import { toUtf8 } from './text.js';

/** Text, trimmed, or a workbook's number. An empty cell is '' or absent. */
export type Cell = string | number | undefined;

export interface Row {
  /** From 1, as a spreadsheet counts. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

/** A CSV file or one sheet of a workbook. Rows with nothing in them are left out. */
export interface Table {
  /** The file, and the sheet if there is one, as a message names them. */
  readonly place: string;
  readonly sheet?: string;
  readonly encoding?: Encoding;
  readonly separator?: string;
  /** The rows from the top, as often as asked. Those of a text file are parsed as they go, and never all held. */
  rows(): AsyncIterable<Row> | Iterable<Row>;
}

const FILE_LIMIT = 200e6;
const UNPACKED_LIMIT = 1e9;

/** How files that are not tables begin, and what to do about each. */
const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^(PAR1|ARROW1)/, 'this is a Parquet or Arrow file. Write the table as .csv or .csv.gz'],
  [/^<stata_dta>/, 'this is a Stata file. Export it as CSV'],
  [/^%PDF/, 'this is a PDF. Download the table as CSV or as a workbook'],
  [/^\s*<(!doctype html|html)/i, 'this is a web page. Download the table as CSV or as a workbook'],
];

/** The tables of a file, known by its content and not its name: one for text, and one for each sheet asked for. */
export async function openTables(path: string, sheet?: string): Promise<Table[]> {
  let bytes = await readBytes(path, FILE_LIMIT);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = await gunzip(bytes, path, UNPACKED_LIMIT);
  const start = bytes.toString('latin1', 0, 64);
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(start));
  if (other) throw new InputError(`${path}: ${other[1]}.`);

  const zipped = start.startsWith('PK\x03\x04');
  if (zipped) await (await import('./zip.js')).checkZip(bytes, path, UNPACKED_LIMIT);
  if (zipped || start.startsWith('\xd0\xcf\x11\xe0')) {
    return (await import('./workbook.js')).readWorkbook(bytes, path, sheet);
  }
  if (sheet !== undefined) throw new InputError(`${path}: a text file has no sheets. Leave out --sheet.`);
  const { utf8, encoding } = await toUtf8(bytes, path);
  return [{ ...(await import('./delimited.js')).delimitedTable(utf8, path), encoding }];
}

/** The first rows of a table, from which its shape is judged. */
export async function firstRows(table: Table, count: number): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const row of table.rows()) if (rows.push(row) === count) break;
  return rows;
}

export function isEmpty(cell: Cell): cell is '' | undefined {
  return cell === undefined || cell === '';
}

/** An error in one row of a table. */
export function rowError(table: Pick<Table, 'place'>, row: number, fault: string): InputError {
  return new InputError(`${table.place}, row ${row}: ${fault}`);
}

/** Refuses a row of text with more cells than its header, since its numbers may stand in the wrong columns. */
export function checkWidth(table: Table, row: Row, width: number): void {
  if (table.separator === undefined || row.cells.length <= width || row.cells.slice(width).every(isEmpty)) return;
  throw rowError(
    table,
    row.number,
    `it has ${row.cells.length} cells where the header has ${width}. Name every column, and put quotes round a number or a name that holds the separator.`,
  );
}
