import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { InputError } from '../src/errors.js';
import { isEmpty, type Row, type Table } from './table.js';

/** The comma is last, and so loses a tie: it may be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const PIECE_BYTES = 1 << 16;
const ROW_LIMIT_BYTES = 4e6;

const LENIENT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: ROW_LIMIT_BYTES,
};

/** A table of separated text, in UTF-8. */
export function delimitedTable(text: Buffer, path: string): Table {
  const separator = findSeparator(text.toString('utf8', 0, PIECE_BYTES));
  return { place: path, separator, rows: () => parseRows(text, separator, path) };
}

/** The separator that cuts the most lines into the same number of cells. */
function findSeparator(start: string): string {
  const declared = /^"?sep=([\t;|,])/i.exec(start);
  if (declared) return declared[1];
  // One named column of fractions with decimal commas.
  if (/^[^\n\r,;\t|]+(\s+0,\d+%?)+\s*$/.test(start.slice(0, 2000).replace(/\s0,?$/, ''))) return ';';
  const scores = SEPARATORS.map((separator) => agreeingLines(start, separator));
  const best = Math.max(...scores);
  return best === 0 ? ',' : SEPARATORS[scores.indexOf(best)];
}

function agreeingLines(start: string, delimiter: string): number {
  const records = parseAll(start, { ...LENIENT, delimiter, to: 200, skip_records_with_error: true }) as string[][];
  const linesByWidth = new Map<number, number>();
  for (const { length } of records) if (length > 1) linesByWidth.set(length, (linesByWidth.get(length) ?? 0) + 1);
  return Math.max(0, ...linesByWidth.values());
}

async function* parseRows(text: Buffer, delimiter: string, path: string): AsyncGenerator<Row> {
  const source = Readable.from(pieces(text), { highWaterMark: 1 });
  let number = 0;
  try {
    for await (const record of source.pipe(parse({ ...LENIENT, delimiter }))) {
      number++;
      const cells = (record as string[]).map((cell) => cell.trim());
      if (!cells.every(isEmpty)) yield { number, cells };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records ?? number) + 1;
    const fault =
      error.code === 'CSV_MAX_RECORD_SIZE'
        ? 'the row is longer than 4 MB. Look for a quote that is never closed'
        : 'a quote is opened and not closed. Close it, or remove it';
    throw new InputError(`${path}, row ${row}: ${fault}.`);
  } finally {
    source.destroy();
  }
}

/** Gives the event loop a turn between pieces, so that an interrupt is heard. */
async function* pieces(text: Buffer): AsyncGenerator<Buffer> {
  for (let at = 0; at < text.length; at += PIECE_BYTES) {
    yield text.subarray(at, at + PIECE_BYTES);
    await setImmediate();
  }
}
