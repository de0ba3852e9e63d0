/** Tables as files. A browser bundle takes browser-dataset.ts in its place. */
import { resolve } from 'node:path';
import { constants, gzipSync } from 'node:zlib';
import { checkOutput, type OutputFile, type OutputOptions, openOutput } from '../../files/output.js';
import { InputError } from '../../src/errors.js';
import { free } from '../jobs/buffers.js';
import type { RunOptions } from '../jobs/job.js';
import { csvHeader, csvRows } from './csv.js';
import { checkRoom } from './room.js';
import {
  type Append,
  type Cells,
  type Dataset,
  type Field,
  FORMATS,
  type Format,
  formatOf,
  type Rows,
  type Slab,
  sidecarOf,
  type TableWriter,
} from './table.js';

export type DatasetOptions = OutputOptions & Pick<RunOptions, 'onNotice' | 'signal'>;

/** Adds rows to a dataset, and uses them up. Await each call before the next. */
export type WriteRows = (rows: Rows) => Promise<void>;

/** Text is made a slab at a time, so that a large piece is never held twice. */
const SLAB_ROWS = 4096;
/** Text is twice the size of its doubles, so the rows of very long paths travel as columns, and the writer spells them. */
const MOST_TEXT_ROWS = 1 << 18;

/** The format that a file's ending names. */
export function datasetFormat(path: string): Format {
  const format = formatOf(path);
  if (format) return format;
  const endings = FORMATS.map((ending) => `.${ending}`).join(', ');
  throw new InputError(`${path}: a dataset's ending picks its format. End the name with one of ${endings}.`);
}

/** A gzip file may be many streams end to end, so each worker packs its own rows. Digits gain little from effort. */
function packed(format: Format, text: Uint8Array): Uint8Array {
  return new Uint8Array(format === 'csv.gz' ? gzipSync(text, { level: constants.Z_BEST_SPEED }) : text);
}

function* slabsOf(format: Format, fields: readonly Field[], columns: readonly Cells[]): Generator<Slab> {
  const count = columns[0].length;
  for (let first = 0; first < count; first += SLAB_ROWS) {
    const end = Math.min(count, first + SLAB_ROWS);
    yield { count: end - first, bytes: packed(format, csvRows(fields, columns, first, end)) };
  }
}

/** The part of writing that needs no file, and so can be done in a worker. It uses up the columns' typed arrays. */
export function encodeRows(format: Format, fields: readonly Field[], columns: readonly Cells[]): Rows {
  const count = columns[0].length;
  const isText = format === 'csv.gz' || (format === 'csv' && count <= MOST_TEXT_ROWS);
  if (!isText) return { count, columns };
  const slabs = [...slabsOf(format, fields, columns)];
  free(columns);
  return { slabs };
}

async function csvWriter({ path, fields }: Dataset, append: Append): Promise<TableWriter> {
  const format = datasetFormat(path);
  await append(packed(format, csvHeader(fields)), 0);
  return {
    async write(rows) {
      for (const slab of 'slabs' in rows ? rows.slabs : slabsOf(format, fields, rows.columns)) {
        await append(slab.bytes, slab.count);
        free(slab);
      }
    },
    async finish() {},
  };
}

const WRITERS: Record<Format, (dataset: Dataset, append: Append) => Promise<TableWriter>> = {
  csv: csvWriter,
  'csv.gz': csvWriter,
  parquet: async (dataset, append) => (await import('./parquet.js')).parquetWriter(dataset, append),
  arrow: async (dataset, append) => (await import('./arrow.js')).arrowWriter(dataset, append),
};

/** Appends to the file, once the first rows have shown that the rest will fit. */
function appendTo(file: OutputFile, { path, rows: expected }: Dataset, { onNotice }: DatasetOptions): Append {
  let checked = false;
  return async (bytes, rows) => {
    if (!checked && rows > 0 && expected !== undefined) {
      checked = true;
      await checkRoom(path, expected, (bytes.length / rows) * expected, onNotice);
    }
    await file.write(bytes);
  };
}

/** Refuses, before any long work, names that `writeDatasets` would refuse. */
export async function checkDatasets(paths: readonly string[], options: OutputOptions = {}): Promise<void> {
  const seen = new Set<string>();
  for (const path of paths) {
    datasetFormat(path);
    if (seen.has(resolve(path))) throw new InputError(`${path}: two tables cannot share one file. Give each its own.`);
    seen.add(resolve(path));
    await checkOutput(path, options);
    const sidecar = sidecarOf(path);
    if (sidecar) await checkOutput(sidecar, options);
  }
}

/** Gives `fill` a writer for each dataset, and returns what it does. No file has its name until all are whole. */
export async function writeDatasets<T>(
  datasets: readonly Dataset[],
  options: DatasetOptions,
  fill: (writers: WriteRows[]) => Promise<T>,
): Promise<T> {
  await checkDatasets(
    datasets.map(({ path }) => path),
    options,
  );
  const tables: OutputFile[] = [];
  const sidecars: OutputFile[] = [];
  try {
    const writers: TableWriter[] = [];
    for (const dataset of datasets) {
      const table = await openOutput(dataset.path, options);
      tables.push(table);
      writers.push(await WRITERS[datasetFormat(dataset.path)](dataset, appendTo(table, dataset, options)));
      const sidecarPath = sidecarOf(dataset.path);
      if (!sidecarPath) continue;
      const sidecar = await openOutput(sidecarPath, options);
      sidecars.push(sidecar);
      await sidecar.write(`${JSON.stringify(dataset.metadata, null, 2)}\n`);
    }
    const result = await fill(writers.map((writer) => (rows) => writer.write(rows).then(() => free(rows))));
    for (const writer of writers) await writer.finish();
    options.signal?.throwIfAborted();
    // Tables first: theirs is the long flush, and if it fails an older table must keep its own metadata.
    for (const file of [...tables, ...sidecars]) await file.commit();
    return result;
  } finally {
    for (const file of [...tables, ...sidecars]) await file.abort();
  }
}
