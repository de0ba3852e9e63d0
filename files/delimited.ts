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

const MOST_COLUMNS = 20_000;

const LENIENT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: ROW_LIMIT_BYTES,
};

/** How the lines of a table are cut: by what, into how many cells as a rule, and how many of the first lines agree. */
interface Cut {
  readonly separator: string;
  readonly width: number;
  readonly lines: number;
}

/** A table of separated text, in UTF-8. */
export function delimitedTable(text: Buffer, path: string): Table {
  const start = text.toString('utf8', 0, PIECE_BYTES);
  const cut = separatorsFor(start)
    .map((separator) => usualCut(start, separator))
    .reduce((best, other) => (other.lines > best.lines || best.lines === 0 ? other : best));
  return { place: path, separator: cut.separator, rows: () => parseRows(text, cut, path) };
}

function separatorsFor(start: string): string[] {
  const declared = /^"?sep=([\t;|,])/i.exec(start);
  if (declared) return [declared[1]];
  // One named column of fractions with decimal commas.
  return /^[^\n\r,;\t|]+(\s+0,\d+%?)+\s*$/.test(start.slice(0, 2000).replace(/\s0,?$/, '')) ? [';'] : SEPARATORS;
}

function usualCut(start: string, separator: string): Cut {
  const records = parseAll(start, { ...LENIENT, delimiter: separator, to: 200, skip_records_with_error: true });
  const linesByWidth = new Map<number, number>();
  for (const { length } of records) if (length > 1) linesByWidth.set(length, (linesByWidth.get(length) ?? 0) + 1);
  const [width, lines] = [...linesByWidth].reduce((best, other) => (other[1] > best[1] ? other : best), [1, 0]);
  return { separator, width, lines };
}

async function* parseRows(text: Buffer, { separator, width }: Cut, path: string): AsyncGenerator<Row> {
  const parser = parse({ ...LENIENT, delimiter: separator });
  // The parser builds an error for each row unlike the first, which is slow. Row 0 is ours, in case row 1 is a title.
  parser.write(`${separator.repeat(Math.min(width, MOST_COLUMNS) - 1)}\n`);
  const source = Readable.from(pieces(text), { highWaterMark: 1 });
  let number = -1;
  try {
    for await (const record of source.pipe(parser)) {
      number++;
      if (record.length > MOST_COLUMNS) {
        throw new InputError(
          `${path}, row ${number}: it is past the limit of 20,000 columns. Give a row for each date.`,
        );
      }
      const cells = (record as string[]).map((cell) => cell.trim());
      if (!cells.every(isEmpty)) yield { number, cells };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records ?? number + 1);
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
