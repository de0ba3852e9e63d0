import { gzipSync } from 'node:zlib';
import { estimate } from 'disaster-mc/calibrate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectNamed, mutationsOf, scratch, workbook } from '../files/scratch.js';

const { save } = scratch();
const YEARS = [2000, 2001, 2002, 2003, 2004];
const LEVELS = { Peru: [1000, 1250.5, 1000.4, 1100, 1200], Japan: [1999, 2000, 2001, 1500.75, 1600] };
const PANEL = Object.entries(LEVELS);
const EPISODES = [
  { country: 'Peru', peak: 2001, trough: 2002, size: expect.closeTo(0.2, 12) },
  { country: 'Japan', peak: 2002, trough: 2003, size: expect.closeTo(0.25, 12) },
];

const csv = (rows: unknown[][], separator = ',') => rows.map((row) => row.join(separator)).join('\n');
const long = (date = (year: number): unknown => year, number = (level: number): unknown => level) => [
  ['country', 'date', 'level'],
  ...PANEL.flatMap(([name, levels]) => levels.map((level, i) => [name, date(YEARS[i]), number(level)])),
];
const wide = (...headers: string[][]) => [
  ...headers,
  ...YEARS.map((year, i) => [year, LEVELS.Peru[i], LEVELS.Japan[i]]),
];
const across = [
  ['Source', 'Made up'],
  [],
  ['Country Name', 'Country Code', 'Indicator Name', ...YEARS],
  ...PANEL.map(([name, levels]) => [name, name.slice(0, 3).toUpperCase(), 'Consumption', ...levels]),
];

test.each([
  ['long', csv(long())],
  ['gzipped', gzipSync(csv(long()))],
  ['in UTF-16 with tabs', Buffer.from(`\ufeff${csv(long(), '\t')}`, 'utf16le')],
  [
    'with decimal commas',
    csv(
      long(undefined, (level) => level.toLocaleString('de-DE')),
      ';',
    ),
  ],
  ['with commas between thousands', csv(long(undefined, (level) => `"${level.toLocaleString('en-US')}"`))],
  [
    'under a title, with units and a source',
    `Consumption, real\n\n${csv(long().toSpliced(1, 0, ['', '', 'USD']))}\n,,\nSource: us`,
  ],
  ['with signs for no data', `${csv(long())}\nPeru,1998,..\nPERU,1999,NA\njapan ,2005,`],
  ['with the years backwards', csv([long()[0], ...long().slice(1, 6).reverse(), ...long().slice(6).reverse()])],
  ['with ISO dates', csv(long((year) => `${year}-12-31T00:00:00`))],
  ['with the day first', csv(long((year) => `31.12.${year}`))],
  ['with named months', csv(long((year) => `"Dec 31, ${year}"`))],
  ['with dates as counts of days', csv(long((year) => 36_600 + 365 * (year - 2000)))],
  ['with a country a column', csv(wide(['Year', 'Peru', 'Japan']))],
  ['with names above codes', csv(wide(['GDP', 'Peru', 'Japan'], ['year', 'PER', 'GEO']))],
  ['with a year a column', csv(across)],
  ['with a year a column, backwards', csv(across.map((row) => row.toReversed()))],
  ['as xlsx with date cells', workbook({ Notes: [['Made up']], Data: long((year) => new Date(Date.UTC(year, 0, 1))) })],
  ['as xls with unnamed years', workbook({ GDP: wide(['GDP pc', 'Peru', 'Japan'], ['Index', 'P1', 'J1']) }, 'xls')],
])('a panel gives the same episodes %s', async (_, content) => {
  const { episodes, results, warnings } = await estimate(save(content));
  expect(episodes).toEqual(EPISODES);
  expect(results['disasters.probability'].value).toBe(2 / 6);
  expect(warnings).toEqual([]);
});

test('the output says what was read', async () => {
  const file = save(csv(across, ';'));
  expect((await estimate(file, { from: 2001 })).read).toEqual({
    file,
    encoding: 'UTF-8',
    separator: ';',
    decimal: '.',
    shape: 'a year a column',
    headerRow: 3,
    columns: { country: 'Country Name', value: 'Consumption' },
    periodsPerYear: 1,
    countries: ['Peru', 'Japan'],
    from: 2001,
    to: 2004,
    observations: 8,
  });
});

test.each([
  ['value columns', csv(wide(['year', 'c', 'y'])), /--value, or add --wide.*"c", "y"/, { value: 'C' }],
  ['countries by code', csv(wide(['year', 'PER', 'JPN'])), /--wide/, { wide: true }],
  ['sheets', workbook({ A: long(), B: long() }), /--sheet: "A", "B"/, { sheet: 'b' }],
  [
    'indicators',
    csv([...across, ['Peru', 'PER', 'GDP', 1, 2, 3, 4, 5]]),
    /2 indicators.*--value/,
    { value: 'consumption' },
  ],
  ['a mark', 'year;c\n2001;1.200\n2002;960\n', /row 2: the mark in "1.200".*--decimal/, { decimal: ',' }],
  ['a sign for no data', 'year,c\n2000,-999\n2001,10\n2002,8\n', /row 2.*--missing -999/, { missing: [-999] }],
  ['the countries', csv(long()).replace('country', 'who'), /--country-column/, { countryColumn: 'who' }],
  ['the years', 't,c\n1,10\n2,8\n3,9\n', /--year-column/, { yearColumn: 't' }],
])('a doubt over %s names the flag that settles it', async (_, content, message, options) => {
  const file = save(content);
  await expect(estimate(file)).rejects.toThrow(message);
  expect((await estimate(file, options)).episodes[0].size).toBeCloseTo(0.2, 12);
});

test.each([
  ['year,c\n2000,1\n2001,2\n2000,3\n', /row 4: "c" has the year 2000 twice, here and in row 2/],
  ['date,c\n2000-01-01,1\n2001-01-01,2\n2001-06-01,2\n2002-01-01,3\n', /row 4: "c" has the year 2001 twice/],
  ['year,c\n2000,1\n\n2001,about 2\n', /row 4: "about 2" under "c" is not a number/],
  ['year,c\n2000,0.02\n2001,-0.01\n', /row 3: .*growth rates/],
  ['year,c\n2000,1\n20O1,2\n', /row 3: "20O1" is not a year/],
  ['year,c\n2OOO,1\n2001,2\n2002,3\n', /row 2: "2OOO" is not a year/],
  ['date,c\n1/1/47,1\n1/1/48,2\n', /row 2: .*four digits/],
  ['year,c\n2000,999\n2001,1,020\n', /row 3: it has 3 cells/],
  ['year,c\n2000,"1\n2001,2\n', /row 2: a quote/],
  ['year,c\n2000,1\n2010,2\n', /no two years in a row/],
  ['', /is empty/],
])('a fault is named with its row (%#)', async (content, message) => {
  await expect(estimate(save(content))).rejects.toThrow(message);
});

test('growth rates that are never negative draw a warning', async () => {
  const gross = Array.from({ length: 30 }, (_, i) => [1970 + i, 1.02 + 0.02 * Math.sin(2 * i)]);
  const { warnings } = await estimate(save(csv([['year', 'c'], ...gross])));
  expect(warnings).toEqual([expect.stringMatching(/from row 2, moves like growth rates/)]);
});

test.each([
  ['quarters', 'date,c', (year: number, quarter: number) => `${year}Q${quarter}`],
  ['dates', 'date,c', (year: number, quarter: number) => `1/${3 * quarter}/${year}`],
  ['a column of quarters', 'year,quarter,c', (year: number, quarter: number) => `${year},${quarter}`],
])('data by %s is averaged to years, and a part of a year is left out', async (_, header, date) => {
  const levels = [97, 99, 101, 103, 90, 80, 70, 80, 10];
  const rows = levels.map((level, i) => `${date(2000 + Math.floor(i / 4), 1 + (i % 4))},${level}`);
  const { episodes, read, warnings } = await estimate(save([header, ...rows].join('\n')));
  expect(episodes).toMatchObject([{ peak: 2000, trough: 2001, size: expect.closeTo(0.2, 12) }]);
  expect(read.periodsPerYear).toBe(4);
  expect(warnings).toEqual([expect.stringMatching(/left out: 2002/)]);
});

test('countries are chosen by name or code, and regions are left out unless named', async () => {
  const more = [
    ['"Korea, Rep."', 'KOR'],
    ['Euro area', 'EMU'],
  ].map((names) => [...names, 'Consumption', 1, 2, 3, 4, 5]);
  const file = save(csv([...across, ...more]));
  const all = await estimate(file);
  expect(all.read.countries).toEqual(['Peru', 'Japan', 'Korea, Rep.']);
  expect(all.warnings).toEqual([expect.stringMatching(/Regions.*"Euro area"/)]);
  const some = await estimate(file, { country: ['korea, rep.,per', 'EMU'] });
  expect(some.read.countries).toEqual(['Peru', 'Korea, Rep.', 'Euro area']);
  await expect(estimate(file, { country: 'Chile' })).rejects.toThrow(/"Chile" is not in the table. It has "Peru"/);
});

test.each([
  ['long', long()],
  ['wide', wide(['year', 'Peru', 'Japan'])],
  ['across', across],
])('a mutated %s table gives finite results or a named error', async (_, rows) => {
  const outcomes = new Set();
  const property = fc.asyncProperty(mutationsOf(csv(rows)), async (text) => {
    const output = await estimate(save(text, 'mutated.csv')).catch(expectNamed);
    outcomes.add(Boolean(output));
    JSON.stringify(output, (key, value) => {
      if (typeof value === 'number') expect(Number.isFinite(value), key).toBe(true);
      return value;
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 120 });
  expect(outcomes.size).toBe(2);
});
