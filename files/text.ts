import { isUtf8 } from 'node:buffer';
import { InputError } from '../src/errors.js';
import { readBytes } from './bytes.js';
import type { Encoding } from './encoding.js';

/** The longer marks come first: that of UTF-32LE begins with that of UTF-16LE. */
const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

const PIECE_BYTES = 1 << 22;

/** A text file in any encoding that editors and spreadsheets save, without its byte-order mark. */
export async function readText(path: string, limitBytes: number): Promise<string> {
  const { utf8 } = await toUtf8(await readBytes(path, limitBytes), path);
  return utf8.toString();
}

/** The same text as UTF-8 with no mark, and the encoding that it had. Bytes, since a table may outgrow a string. */
export async function toUtf8(bytes: Buffer, path: string): Promise<{ utf8: Buffer; encoding: Encoding }> {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  const encoding = marked?.[0] ?? unmarkedEncoding(bytes);
  const body = bytes.subarray(marked?.[1].length ?? 0);
  const utf8 = encoding === 'UTF-8' ? body : await recode(body, encoding);
  if (utf8.includes(0)) throw new InputError(`${path}: this is not a text file. Save it as plain text, in UTF-8.`);
  return { utf8, encoding };
}

/** Latin text in UTF-16 has a zero in every other byte. Text with accents is almost never valid UTF-8 by chance. */
function unmarkedEncoding(bytes: Buffer): Encoding {
  const start = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  start.forEach((byte, i) => {
    if (byte === 0) zeros[i % 2]++;
  });
  const [even, odd] = zeros;
  if (odd > start.length / 8 && odd > 4 * even) return 'UTF-16LE';
  if (even > start.length / 8 && even > 4 * odd) return 'UTF-16BE';
  return isUtf8(bytes) ? 'UTF-8' : 'Windows-1252';
}

/** Through iconv-lite, since Node's own Windows-1252 is wrong from 0x80 to 0x9f, where the curly quotes are. */
async function recode(bytes: Buffer, encoding: Encoding): Promise<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  const decoder = iconv.getDecoder(encoding);
  const pieces: Buffer[] = [];
  for (let start = 0; start < bytes.length; ) {
    let end = start + PIECE_BYTES;
    // Stop before a plain character, so as not to cut one of UTF-8 in two.
    while (bytes[end] >= 0x80 && end < start + 2 * PIECE_BYTES) end++;
    const piece = bytes.subarray(start, end);
    // A file edited on two systems holds both encodings, and one name must not become two.
    const text =
      encoding === 'Windows-1252'
        ? piece.toString('latin1').replace(/[\x80-\xff]+/g, (letters) => {
            const run = Buffer.from(letters, 'latin1');
            return isUtf8(run) ? run.toString() : decoder.write(run);
          })
        : decoder.write(piece);
    pieces.push(Buffer.from(text));
    start = end;
  }
  return Buffer.concat([...pieces, Buffer.from(decoder.end() ?? '')]);
}
