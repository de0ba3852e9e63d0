import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { InputError, MachineError } from '../src/errors.js';

/** A size as people say it: "200 MB". */
export function describeBytes(bytes: number): string {
  const [unit, name] =
    bytes >= 1e9 ? [1e9, 'GB'] : bytes >= 1e6 ? [1e6, 'MB'] : bytes >= 1e3 ? [1e3, 'kB'] : [1, 'bytes'];
  return `${Number((bytes / unit).toPrecision(3))} ${name}`;
}

/** A whole file. Only a regular one is opened, since a pipe may wait for ever and a device may never end. */
export async function readBytes(path: string, limitBytes: number): Promise<Buffer> {
  const tooLarge = new InputError(`${path}: the file is past the limit of ${describeBytes(limitBytes)}.`);
  try {
    const entry = await stat(path);
    if (entry.isDirectory()) throw new InputError(`${path}: this is a folder. Name a file in it.`);
    if (!entry.isFile()) throw new InputError(`${path}: this is a pipe or a device. Save its content as a file first.`);
    if (entry.size > limitBytes) throw tooLarge;
    // The limit holds while reading too: a file may grow, and some report no size.
    return await collect(createReadStream(path, { highWaterMark: 1 << 20 }), limitBytes, tooLarge);
  } catch (error) {
    throw readFailure(path, error);
  }
}

/** The content of a gzip file, which is measured before any of it is kept. */
export async function gunzip(bytes: Buffer, path: string, limitBytes: number): Promise<Buffer> {
  const { constants, createGunzip, gunzipSync } = await import('node:zlib');
  const tooLarge = new InputError(`${path}: the file unpacks past the limit of ${describeBytes(limitBytes)}.`);
  try {
    let length = 0;
    for await (const piece of createGunzip({ chunkSize: 1 << 20 }).end(bytes)) {
      length += piece.length;
      if (length > limitBytes) throw tooLarge;
    }
    return gunzipSync(bytes, { chunkSize: length + constants.Z_MIN_CHUNK });
  } catch (error) {
    if (error === tooLarge) throw error;
    throw new InputError(`${path}: the gzip file is damaged or cut short. Download or write it again.`);
  }
}

async function collect(stream: Readable, limitBytes: number, tooLarge: Error): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    if (length > limitBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}

function readFailure(path: string, error: unknown): Error {
  if (error instanceof InputError) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  switch (code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new InputError(`${path}: there is no such file. Check the name and the folder.`);
    case 'EACCES':
    case 'EPERM':
      return new InputError(`${path}: you have no permission to read this file.`);
    case 'EBUSY':
      return new InputError(`${path}: another program holds this file. Close it there.`);
    case 'ELOOP':
    case 'ENAMETOOLONG':
    case 'ERR_INVALID_ARG_VALUE':
      return new InputError(`${path.slice(0, 200)}: this is not a usable file name.`);
    default:
      return new MachineError(`${path}: reading failed (${message}).`);
  }
}
