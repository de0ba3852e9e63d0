import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gunzip } from '#dist/files/bytes.js';
import { openTables } from '#dist/files/table.js';
import { expectNamed, scratch, workbook } from './scratch.js';

const { save } = scratch();
const SHEETS = {
  Data: [
    ['year', 'level'],
    [2000, 100],
    [2001, 80],
  ],
};

/** A workbook whose directory gives another unpacked size for its last entry. */
function claiming(size: number) {
  const bytes = workbook(SHEETS);
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
  return save(bytes);
}

test('a workbook that would unpack past the limit is refused from its directory', async () => {
  await expect(openTables(claiming(2e9))).rejects.toThrow(/unpacks to 2 GB, past the limit of 1 GB/);
});

test('a workbook that understates its size is refused too', async () => {
  await expect(openTables(claiming(10))).rejects.toThrow(/damaged/);
});

test('a gzip file is refused once it passes the limit, or if it is cut short', async () => {
  const packed = gzipSync('1,2\n'.repeat(10_000));
  await expect(gunzip(packed, 'big.gz', 10_000)).rejects.toThrow(/big.gz: the file unpacks past the limit of 10 kB/);
  await expect(openTables(save(packed.subarray(0, 40)))).rejects.toThrow(/cut short/);
});

test.each([
  ['PAR1\0\0', /Parquet/],
  ['<!DOCTYPE html><html>', /web page/],
])('a file of another kind is named (%#)', async (content, message) => {
  await expect(openTables(save(content))).rejects.toThrow(message);
});

test.each(['xlsx', 'xls'] as const)('a damaged %s file gives its tables or a named error', async (type) => {
  const sound = workbook(SHEETS, type);
  const damage = fc.array(fc.tuple(fc.integer({ min: 8, max: sound.length - 1 }), fc.nat(255)), { minLength: 3 });
  const property = fc.asyncProperty(fc.noBias(damage), async (changes) => {
    const bytes = Buffer.from(sound);
    for (const [at, byte] of changes) bytes[at] = byte;
    await openTables(save(bytes)).then((tables) => expect(tables).toHaveLength(1), expectNamed);
  });
  await fc.assert(property, { seed: 1, numRuns: type === 'xls' ? 4 : 20 });
});
