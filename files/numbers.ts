import { quote } from './names.js';
import { type Cell, type Row, rowError, type Table } from './table.js';

export type DecimalMark = '.' | ',';

const MISSING = /^(|\.{1,3}|…|[-–—]+|:|na|n\/a|n\.a\.?|nan|#n\/a|#na|<na>|null|none|nd|n\.d\.?)$/i;
const PLAIN = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/;
/** A whole number with or without marks between its thousands, then a fraction, an exponent and a per cent sign. */
const GRAMMAR: Record<DecimalMark, RegExp> = {
  '.': /^[-+]?(?=\.?\d)(\d*|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?(e[-+]?\d+)?( ?%)?$/i,
  ',': /^[-+]?(?=,?\d)(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?(e[-+]?\d+)?( ?%)?$/i,
};

/** Whether a cell is empty, or holds one of the usual signs for no data. */
export function isMissing(cell: Cell): boolean {
  return cell === undefined || (typeof cell === 'string' && MISSING.test(cell));
}

/** The finite number in a cell, or NaN. */
export function parseNumber(cell: Cell, mark: DecimalMark): number {
  const value = typeof cell === 'string' ? parseText(cell, mark) : (cell ?? Number.NaN);
  return Number.isFinite(value) ? value : Number.NaN;
}

function parseText(cell: string, mark: DecimalMark): number {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  const text = cell.normalize('NFKC').replace(/[−–]/g, '-').replace(/’/g, "'");
  if (!GRAMMAR[mark].test(text)) return Number.NaN;
  const digits = text.replace(mark === '.' ? /[, '%]/g : /[. '%]/g, '').replace(',', '.');
  if (!text.endsWith('%')) return Number(digits);
  // Moving the exponent makes 29% the same double as 0.29, which a division would not.
  const [mantissa, exponent = 0] = digits.split(/e/i);
  return Number(`${mantissa}e${Number(exponent) - 2}`);
}

/** Whether a cell is a number under either decimal mark. */
export function isNumber(cell: Cell): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/**
 * The decimal mark of a table, from the first of its numbers that can be read in one way only.
 * Where all are like 1,234 the separator decides, or else the user must, as `cure` tells them.
 */
export async function findDecimalMark(
  table: Table,
  numbersOf: (row: Row) => readonly Cell[],
  cure: string,
): Promise<DecimalMark> {
  let doubtful: { row: number; cell: string } | undefined;
  let anyWhole = false;
  for await (const row of table.rows()) {
    for (const cell of numbersOf(row)) {
      const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
      if (Number.isNaN(point) !== Number.isNaN(comma)) return Number.isNaN(comma) ? '.' : ',';
      if (point === comma) anyWhole = true;
      else if (!Number.isNaN(point)) doubtful ??= { row: row.number, cell: String(cell) };
    }
  }
  if (!doubtful || table.separator === ',') return '.';
  const mark = doubtful.cell.includes(',') ? ',' : '.';
  // With a mark in every number, both readings give the same growth.
  if (!anyWhole || (mark === '.' && table.separator !== ';')) return mark;
  throw rowError(table, doubtful.row, `the mark in ${quote(doubtful.cell)} may set off decimals or thousands. ${cure}`);
}

/** What is wrong with a cell that `parseNumber` refused. */
export function whyNotNumber(cell: Cell, column: Cell, mark: DecimalMark): string {
  const subject = `${quote(cell)} under ${quote(column)}`;
  return isNumber(cell)
    ? `${subject} is not a number with the decimal mark "${mark}". Use one mark throughout.`
    : `${subject} is not a number. Correct it, or leave the cell empty.`;
}
