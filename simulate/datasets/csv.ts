import { putCount, putFraction } from './digits.js';
import type { Cells, Field } from './table.js';

const COMMA = 0x2c;
const NEWLINE = 0x0a;
/** The longest number, as in -0.0000012345678901234567, and the separator after it. */
const NUMBER_BYTES = 26;

const utf8 = new TextEncoder();
let scratch = new Uint8Array();

/**
 * The shortest digits that read back as the same double. A whole number keeps a decimal point, or readers that guess
 * a column's type from its first rows would take it for integers. pandas, R and DuckDB all read `Inf`.
 */
function numberCell(value: number, whole: boolean): string {
  if (Number.isNaN(value)) return '';
  if (!Number.isFinite(value)) return value > 0 ? 'Inf' : '-Inf';
  if (whole || !Number.isInteger(value) || Math.abs(value) >= 1e21) return value.toString();
  return Object.is(value, -0) ? '-0.0' : `${value.toString()}.0`;
}

/** An apostrophe keeps a spreadsheet from running text as a formula. Quotes tell empty text from a missing cell. */
function textCell(text: string): string {
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(text) ? `'${text}` : text;
  // Where the list separator is a semicolon or a tab, a spreadsheet would start a new cell after one.
  const whole = inert.replace(/([;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\s]|^$/.test(whole) ? `"${whole.replaceAll('"', '""')}"` : whole;
}

function putAscii(text: string, out: Uint8Array, at: number): number {
  for (let i = 0; i < text.length; i++) out[at + i] = text.charCodeAt(i);
  return at + text.length;
}

/** It takes a column and a row, since a double passed to a function would be boxed. */
function putNumber(column: Float64Array, row: number, whole: boolean, out: Uint8Array, at: number): number {
  const value = column[row];
  if (whole && value >= 0 && value < 1e9) return putCount(value | 0, out, at);
  const end = Number.isInteger(value) ? -1 : putFraction(column, row, out, at);
  return end >= 0 ? end : putAscii(numberCell(column[row], whole), out, at);
}

function asDoubles(cells: Cells): Float64Array {
  return cells instanceof Float64Array ? cells : Float64Array.from(cells, (cell) => Number(cell ?? Number.NaN));
}

/** A text column's cells as bytes. Each distinct text is encoded once. */
function encodeTexts(cells: Cells): Uint8Array[] {
  const known = new Map<unknown, Uint8Array>([[null, new Uint8Array()]]);
  return Array.from(cells, (cell) => {
    if (!known.has(cell)) known.set(cell, utf8.encode(textCell(String(cell))));
    return known.get(cell) as Uint8Array;
  });
}

export function csvHeader(fields: readonly Field[]): Uint8Array {
  return utf8.encode(`${fields.map(({ name }) => textCell(name)).join(',')}\n`);
}

/** The rows from `first` up to `end`. The bytes are good until the next call. */
export function csvRows(fields: readonly Field[], table: readonly Cells[], first: number, end: number): Uint8Array {
  const count = end - first;
  const columns = table.map((cells) =>
    cells instanceof Float64Array ? cells.subarray(first, end) : Array.prototype.slice.call(cells, first, end),
  );
  const texts = fields.map(({ type }, j) => (type === 'text' ? encodeTexts(columns[j]) : undefined));
  const numbers = columns.map((cells, j) => asDoubles(texts[j] ? [] : cells));
  const whole = fields.map(({ type }) => type === 'integer');
  const textBytes = texts.flat().reduce((total, bytes) => total + (bytes?.length ?? 0), 0);
  const most = count * fields.length * NUMBER_BYTES + textBytes;
  if (scratch.length < most) scratch = new Uint8Array(most);
  const out = scratch;
  let at = 0;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < columns.length; j++) {
      const text = texts[j]?.[i];
      if (text) {
        out.set(text, at);
        at += text.length;
      } else {
        at = putNumber(numbers[j], i, whole[j], out, at);
      }
      out[at++] = COMMA;
    }
    out[at - 1] = NEWLINE;
  }
  return out.subarray(0, at);
}
