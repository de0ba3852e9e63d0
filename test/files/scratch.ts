import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';

/** A folder that goes when the test file ends, and a way to save a file in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'disaster-mc é '));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let count = 0;
  const save = (content: string | Uint8Array, name = `table-${count++}.csv`) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, save };
}

export function workbook(sheets: Record<string, unknown[][]>, bookType: 'xlsx' | 'xls' = 'xlsx'): Buffer {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows, { UTC: true }), name);
  }
  return write(book, { type: 'buffer', bookType, compression: true });
}

const SLIPS = [
  ...',;\t"\n\r .-0e%\0é',
  '',
  'NA',
  '1e999',
  '1e-320',
  '99999999999',
  '2001',
  'year',
  'Total',
  '__proto__',
];

/** A text with a few stretches cut out, or replaced by what upsets a reader. */
export function mutationsOf(text: string) {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(6), fc.constantFrom(...SLIPS));
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) => edits.reduce((now, [at, cut, slip]) => now.slice(0, at) + slip + now.slice(at + cut), text));
}

export function expectNamed(error: Error): undefined {
  expect(error.name, error.stack).toBe('InputError');
}
