import { MAX_SIZES, whyNotAFall } from '../src/disasters/sizes.js';
import { InputError } from '../src/errors.js';
import { columnsNamed, listNames, nameKey, quote } from './names.js';
import { findDecimalMark, isMissing, isNumber, parseNumber, whyNotNumber } from './numbers.js';
import { checkWidth, firstRows, isEmpty, openTables, type Row, rowError, type Table } from './table.js';

const SIZE_NAMES = ['size', 'sizes'];
const WEIGHT_NAMES = ['weight', 'weights'];
/** Columns that are surely meant as weights. Passing over one would give every size the same weight. */
const LIKE_WEIGHT = /^(probabilit(y|ies)|prob|p|count|frequency|freq|w|wt|wieght|weigth)$/;
const UNIT = /^(|-|%|\(\D*\)|\[\D*\]|fraction|share|count|number)$/i;

interface Columns {
  readonly table: Table;
  readonly header: Row;
  readonly size: number;
  /** −1 if there is none. */
  readonly weight: number;
}

/** A law of disaster size, from a table with a column `size` of fractional falls and an optional `weight`. */
export async function readSizes(path: string): Promise<{ values: number[]; weights: number[] }> {
  const { table, header, size, weight } = await findColumns(path);
  const mark = await findDecimalMark(
    table,
    (row) => (row.number > header.number ? [row.cells[size], row.cells[weight]] : []),
    'Write the numbers with no mark between the thousands.',
  );
  const numberAt = (row: Row, column: number): number => {
    const [cell, name] = [row.cells[column], header.cells[column]];
    if (isMissing(cell)) throw rowError(table, row.number, `${quote(name)} is missing. Fill it in, or remove the row.`);
    const value = parseNumber(cell, mark);
    if (Number.isNaN(value)) throw rowError(table, row.number, whyNotNumber(cell, name, mark));
    return value;
  };

  const values: number[] = [];
  const weights: number[] = [];
  for await (const row of table.rows()) {
    if (row.number <= header.number || isRemark(row, values.length === 0)) continue;
    checkWidth(table, row, header.cells.length);
    const value = numberAt(row, size);
    if (!(value > 0 && value < 1)) throw rowError(table, row.number, whyNotAFall(value));
    const share = weight < 0 ? 1 : numberAt(row, weight);
    if (share < 0) throw rowError(table, row.number, `the weight ${share} is negative. Give zero or more.`);
    if (values.push(value) > MAX_SIZES) {
      throw rowError(table, row.number, 'the table is past the limit of 10,000 sizes. Group them, with weights.');
    }
    weights.push(share);
  }
  if (values.length === 0)
    throw new InputError(`${table.place}: there is no size under the header. Add a row for each.`);
  if (!weights.some((share) => share > 0)) {
    throw new InputError(`${table.place}: every weight is zero. Give at least one size a positive weight.`);
  }
  return { values, weights };
}

/** A row of units under the header, a comment or a total. */
function isRemark({ cells }: Row, first: boolean): boolean {
  const label = String(cells.find((cell) => !isEmpty(cell)));
  if (/^(#\s|```|(source|note)s?\b|(total|sum|mean|average)s?:?$)/i.test(label)) return true;
  return first && cells.every((cell) => UNIT.test(String(cell ?? '')));
}

async function findColumns(path: string): Promise<Columns> {
  const found: Columns[] = [];
  for (const table of await openTables(path)) {
    // A title may say "Sizes" too, so the header is the last such row above the numbers.
    const header = (await firstRows(table, 100)).findLast(
      (row) => columnsNamed(row, SIZE_NAMES).length > 0 && !row.cells.some(isNumber),
    );
    if (header) found.push({ table, header, ...columnsOf(table, header) });
  }
  if (found.length === 0) {
    throw new InputError(`${path}: no column is named "size". Head the falls with size, and any weights with weight.`);
  }
  if (found.length > 1) {
    const sheets = listNames(found.map(({ table }) => table.sheet));
    throw new InputError(`${path}: the sheets ${sheets} each have a column "size". Save the one you mean on its own.`);
  }
  return found[0];
}

function columnsOf(table: Table, header: Row): Pick<Columns, 'size' | 'weight'> {
  const [sizes, weights] = [columnsNamed(header, SIZE_NAMES), columnsNamed(header, WEIGHT_NAMES)];
  if (sizes.length > 1 || weights.length > 1) {
    throw rowError(
      table,
      header.number,
      `two columns are named "${sizes.length > 1 ? 'size' : 'weight'}". Remove one.`,
    );
  }
  const likeWeight = header.cells.find((cell) => LIKE_WEIGHT.test(nameKey(cell)));
  if (weights.length === 0 && likeWeight !== undefined) {
    throw rowError(table, header.number, `${quote(likeWeight)} looks like weights. Name it "weight", or remove it.`);
  }
  return { size: sizes[0], weight: weights[0] ?? -1 };
}
