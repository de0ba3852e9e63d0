import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSizes } from '#dist/files/sizes.js';
import { expectNamed, mutationsOf, scratch, workbook } from './scratch.js';

const { save } = scratch();
const CLEAN = 'size,weight\n0.17,20\n0.29,1.5\n';

test.each([
  ['clean', CLEAN],
  ['gzipped', gzipSync(CLEAN)],
  ['with semicolons and decimal commas', 'Size;Weight\r\n0,17;20\r\n0,29;1,5\r\n;\r\n'],
  ['in per cent, among other columns', 'weight\tcountry\tsize\n20\tPeru\t17%\n1.5\tChile\t29 %\n'],
  ['under a title and units, with a total', 'Sizes\n\nsize,weight\n-,-\n0.17,20\n0.29,1.5\nTotal,21.5\n'],
  [
    'in a workbook',
    workbook({
      Notes: [['Made up']],
      Law: [
        ['size', 'weight'],
        [0.17, 20],
        [0.29, 1.5],
      ],
    }),
  ],
])('a law of sizes reads the same %s', async (_, content) => {
  expect(await readSizes(save(content))).toEqual({ values: [0.17, 0.29], weights: [20, 1.5] });
});

test('one column with decimal commas is not cut in two, and its sizes weigh alike', async () => {
  expect(await readSizes(save('size\n0,17\n0,29\n'))).toEqual({ values: [0.17, 0.29], weights: [1, 1] });
});

test.each([
  ['size\n0.2\n29\n', /row 3: 29 is not a fractional fall.*0\.29 or 29%/],
  ['size\nbig\n0.2\n', /row 2: "big" under "size" is not a number/],
  ['size,weight\n0.2,1\n\n0.3,\n', /row 4: "weight" is missing/],
  ['size,weight\n0.2,-1\n', /row 2: the weight -1 is negative/],
  ['size,weight\n0.2,0\n', /every weight is zero/],
  ['size,probability\n0.2,1\n', /row 1: "probability" looks like weights/],
  ['size,weight\n0.2,1,000\n', /row 2: it has 3 cells/],
  ['fall\n0.2\n', /no column is named "size"/],
  [`size\n${'0.2\n'.repeat(10_001)}`, /limit of 10,000/],
])('a faulty law is refused with its row (%#)', async (content, message) => {
  await expect(readSizes(save(content))).rejects.toThrow(message);
});

test('a mutated table gives a valid law or a named error', async () => {
  const outcomes = new Set();
  const property = fc.asyncProperty(mutationsOf(`${CLEAN}0.4,2\n0.5,3\n`), async (text) => {
    const law = await readSizes(save(text, 'mutated.csv')).catch(expectNamed);
    outcomes.add(Boolean(law));
    for (const size of law?.values ?? []) expect(size > 0 && size < 1).toBe(true);
    for (const weight of law?.weights ?? []) expect(weight >= 0 && weight < Infinity).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect(outcomes.size).toBe(2);
});
