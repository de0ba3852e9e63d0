import { createInflateRaw } from 'node:zlib';
import { InputError } from '../src/errors.js';
import { describeBytes } from './bytes.js';

interface Entry {
  readonly name: string;
  readonly deflated: boolean;
  readonly packed: Buffer;
  readonly size: number;
}

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const DEFLATE = 8;
/** In place of a size that is in the entry's Zip64 field. */
const SEE_ZIP64 = 0xffffffff;

/**
 * Refuses a zipped workbook whose directory promises more than the limit, before anything is unpacked.
 * A directory may lie, so each entry is then inflated, and thrown away, up to the size that it gave.
 */
export async function checkZip(bytes: Buffer, path: string, limitBytes: number): Promise<void> {
  try {
    const entries = readDirectory(bytes);
    const total = entries.reduce((sum, { size }) => sum + size, 0);
    if (total > limitBytes) {
      throw new InputError(
        `${path}: the workbook unpacks to ${describeBytes(total)}, past the limit of ${describeBytes(limitBytes)}. Save the sheet that you need as CSV.`,
      );
    }
    if (!entries.some(({ name }) => /^(\[content_types\]|content)\.xml$/i.test(name))) {
      throw new InputError(`${path}: this is a zip archive and not a workbook. Unpack it, and name the table inside.`);
    }
    for (const entry of entries) if (entry.deflated) await checkSize(entry);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${path}: the workbook is damaged or cut short. Download or save it again.`);
  }
}

/** The offsets are those of PKWARE's format. Reading past the end throws. */
function readDirectory(bytes: Buffer): Entry[] {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (end < 0) throw new RangeError('no directory');
  let at = bytes.readUInt32LE(end + 16);
  return Array.from({ length: bytes.readUInt16LE(end + 8) }, () => {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const header = bytes.readUInt32LE(at + 42);
    const data = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const size = bytes.readUInt32LE(at + 24);
    const entry = {
      name: bytes.toString('latin1', at + 46, nameEnd),
      deflated: bytes.readUInt16LE(header + 8) === DEFLATE,
      packed: bytes.subarray(data, data + bytes.readUInt32LE(at + 20)),
      size: size === SEE_ZIP64 ? zip64Size(bytes.subarray(nameEnd, extraEnd)) : size,
    };
    at = extraEnd + bytes.readUInt16LE(at + 32);
    return entry;
  });
}

function zip64Size(extra: Buffer): number {
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  return Number(extra.readBigUInt64LE(at + 4));
}

async function checkSize({ packed, size }: Entry): Promise<void> {
  let length = 0;
  for await (const piece of createInflateRaw({ chunkSize: 1 << 18 }).end(packed)) {
    length += piece.length;
    if (length > size) break;
  }
  if (length !== size) throw new RangeError('an entry is not of its stated size');
}
