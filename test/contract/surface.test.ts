import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { currentSurface, PINNED } from './surface.mjs';

const pinned: Record<string, string[]> = JSON.parse(readFileSync(PINNED, 'utf8'));
const current: Record<string, string[]> = await currentSurface();

function missingFrom(other, lists) {
  return lists.flatMap(([heading, names]) =>
    names.filter((name) => !other[heading]?.includes(name)).map((name) => `${heading}: ${name}`),
  );
}

test('every export, flag, field, column and result that was released is still there', () => {
  expect(missingFrom(current, Object.entries(pinned))).toEqual([]);
});

test('no export, flag or field is added by accident', () => {
  const deliberate = Object.entries(current).filter(([heading]) =>
    /^(exports|types|commands|flags|fields)/.test(heading),
  );
  expect(missingFrom(pinned, deliberate), 'if it is meant to work for ever, run: npm run refresh').toEqual([]);
});

test('the columns of a dataset keep their order', () => {
  for (const [heading, names] of Object.entries(pinned).filter(([heading]) => heading.startsWith('columns'))) {
    expect(current[heading].slice(0, names.length), heading).toEqual(names);
  }
});

test('every output opens alike', () => {
  for (const [heading, fields] of Object.entries(current).filter(([heading]) => /^fields of (?!a )/.test(heading))) {
    expect(fields, heading).toEqual(expect.arrayContaining(['format', 'version', 'command', 'warnings']));
  }
});

test('docs/library.md names every export', () => {
  const page = readFileSync('docs/library.md', 'utf8');
  const names = Object.entries(current).flatMap(([heading, names]) => (/^(exports|types)/.test(heading) ? names : []));
  expect(names.filter((name) => !new RegExp(`\`${name}\\b`).test(page))).toEqual([]);
});
