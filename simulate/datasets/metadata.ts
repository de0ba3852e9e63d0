import { existsSync, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { describeBytes } from '../../files/bytes.js';
import { readText } from '../../files/text.js';
import { InputError } from '../../src/errors.js';
import { formatOf, METADATA_KEY, type Metadata, sidecarOf } from './table.js';

/** A scenario at its limit of 50 MB, and the index of a very large file. */
const MOST_BYTES = 200e6;

/** Both formats end with a footer, its length in four bytes, and their mark. */
const FOOTERS = {
  parquet: {
    name: 'Parquet',
    mark: 'PAR1',
    async find(tail: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
      const { parquetMetadata } = await import('hyparquet');
      return parquetMetadata(tail.buffer).key_value_metadata?.find(({ key }) => key === METADATA_KEY)?.value;
    },
  },
  arrow: {
    name: 'Arrow',
    mark: 'ARROW1',
    async find(tail: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
      // Loading this module is what teaches a footer to decode its schema.
      await import('apache-arrow/ipc/metadata/message');
      const { Footer } = await import('apache-arrow/ipc/metadata/file');
      return Footer.decode(tail).schema.metadata.get(METADATA_KEY);
    },
  },
};

/** Whether the name is that of a dataset, whose scenario `readDatasetMetadata` gives. */
export function isDataset(path: string): boolean {
  return formatOf(path) !== undefined;
}

/** Only a regular file is opened, since a pipe may wait for ever. */
async function openFile(path: string): Promise<FileHandle> {
  if (!existsSync(path)) throw noSuchFile(path);
  if (!statSync(path).isFile()) throw new InputError(`${path}: this is not a file. Name one dataset.`);
  return open(path).catch(({ code }) => {
    throw new InputError(`${path}: the file cannot be opened (${code}). Check that you may read it.`);
  });
}

function noSuchFile(path: string): InputError {
  return new InputError(`${path}: there is no such file. Check the name and the folder.`);
}

async function lastBytes(file: FileHandle, count: number): Promise<Uint8Array<ArrayBuffer>> {
  const { size } = await file.stat();
  if (count > size) throw new Error('it is too short');
  if (count > MOST_BYTES) throw new Error(`its footer is over ${describeBytes(MOST_BYTES)}`);
  return (await file.read(new Uint8Array(count), 0, count, size - count)).buffer;
}

async function fromFooter(path: string, format: keyof typeof FOOTERS): Promise<string | undefined> {
  const { name, mark, find } = FOOTERS[format];
  const file = await openFile(path);
  try {
    const end = Buffer.from(await lastBytes(file, 4 + mark.length));
    if (end.toString('latin1', 4) !== mark) throw new Error('it does not end as one does');
    return await find(await lastBytes(file, end.readUInt32LE() + end.length));
  } catch (error) {
    throw new InputError(`${path}: this is not a whole ${name} file (${(error as Error).message}). Copy it again.`);
  } finally {
    await file.close();
  }
}

function fromSidecar(path: string, sidecar: string): Promise<string> {
  if (existsSync(sidecar)) return readText(sidecar, MOST_BYTES);
  if (!existsSync(path)) throw noSuchFile(path);
  throw new InputError(
    `${path}: a simulated CSV keeps its scenario in ${sidecar}, which is missing. ` +
      'To make a scenario from real data, use `disaster-mc estimate`.',
  );
}

function parse(text: string, path: string): Partial<Metadata> | null {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`${path}: the metadata is damaged: it is not valid JSON.`);
  }
}

/** What a dataset says of itself. Only the file's footer, or the JSON beside a CSV, is read. */
export async function readDatasetMetadata(path: string): Promise<Metadata> {
  const sidecar = sidecarOf(path);
  const format = formatOf(path) === 'arrow' ? 'arrow' : 'parquet';
  const text = await (sidecar ? fromSidecar(path, sidecar) : fromFooter(path, format));
  const source = sidecar ?? path;
  const metadata = text === undefined ? undefined : parse(text, source);
  if (typeof metadata?.format === 'number' && metadata.format !== 1) {
    throw new InputError(`${source}: the dataset has format ${metadata.format}. Read it with a newer disaster-mc.`);
  }
  if (metadata?.format !== 1 || typeof metadata.version !== 'string' || !(metadata.scenario instanceof Object)) {
    throw new InputError(`${source}: the file holds no scenario. Name a dataset as disaster-mc wrote it.`);
  }
  return metadata as Metadata;
}
