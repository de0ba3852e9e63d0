import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseScenario, solve } from 'disaster-mc';
import { estimate } from 'disaster-mc/calibrate';
import { simulate } from 'disaster-mc/simulate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findEpisodes } from '#dist/calibrate/episodes.js';
import { scratch } from '../files/scratch.js';

const { folder, save } = scratch();
const series = (levels: unknown[]) => save(`year,c\n${levels.map((level, i) => `${2000 + i},${level}`).join('\n')}`);
const spans = async (levels: unknown[], options = {}) =>
  (await estimate(series(levels), options)).episodes.map(({ peak, trough }) => [peak - 2000, trough - 2000]);

test('a rise ends a run of falling years, but not a drawdown', async () => {
  const levels = [100, 92, 94, 86, 97, 87, 101];
  expect(await spans(levels)).toEqual([[4, 5]]);
  expect(await spans(levels, { rule: 'drawdown' })).toEqual([
    [0, 3],
    [4, 5],
  ]);
});

test('a fall of exactly the threshold counts', async () => {
  expect(await spans([100, 90, 95])).toEqual([[0, 1]]);
  expect(await spans([100, 90, 95], { threshold: 0.1001 })).toEqual([]);
});

test.each(['consecutive', 'drawdown'])('a missing year or a zero ends a %s episode', async (rule) => {
  expect(await spans([100, 80, '', 60, 50, 55], { rule })).toEqual([
    [0, 1],
    [3, 4],
  ]);
  const { episodes, warnings } = await estimate(series([100, 80, 0, 60, 50, 55]), { rule });
  expect(episodes).toHaveLength(2);
  expect(warnings).toEqual([
    expect.stringMatching(/zero is taken as missing.*row 4/),
    expect.stringMatching(/missing within 1 series.*after 2001/),
  ]);
});

test('each drawdown ends at the lowest point before its peak is regained', () => {
  const property = fc.property(fc.array(fc.integer({ min: 1, max: 12 }), { maxLength: 30 }), (values) => {
    const years = values.map((_, i) => i);
    for (const { peak, trough } of findEpisodes('', { years, values, rows: years }, 'drawdown', 0.01)) {
      const regained = values.findIndex((level, i) => i > peak && level >= values[peak]);
      const below = values.slice(peak, regained < 0 ? undefined : regained);
      expect(trough).toBe(peak + below.indexOf(Math.min(...below)));
    }
  });
  fc.assert(property, { seed: 1 });
});

test('the probability is the count over the years of growth outside disasters', async () => {
  const { results } = await estimate(series([100, 110, 99, 88, 96.8, 48.4, 58.08, '', 70]));
  const growth = [1.1, 1.1, 1.2].map(Math.log);
  expect(results).toMatchObject({
    'disasters.count': { value: 2 },
    normalYears: { value: 3 },
    'disasters.probability': { value: 2 / 3, se: null },
    'disasters.meanSize': { value: expect.closeTo(0.35, 12) },
    'disasters.powerLaw.exponent': { value: expect.closeTo(2 / Math.log((0.9 / 0.8) * (0.9 / 0.5)), 12) },
    'normalGrowth.mean': { value: expect.closeTo((2 * growth[0] + growth[2]) / 3, 12) },
    'normalGrowth.sd': { value: expect.closeTo((growth[2] - growth[0]) / Math.sqrt(3), 12) },
  });
});

test('copies of one country add no precision', async () => {
  const level = (year: number) => 1.03 ** year * 0.8 ** [7, 12, 40, 66, 71].filter((at) => at <= year).length;
  const panel = (copies: number) =>
    save(
      `country,year,c\n${Array.from({ length: 90 * copies }, (_, i) => `c${Math.floor(i / 90)},${1900 + (i % 90)},${level(i % 90)}`).join('\n')}`,
    );
  const [one, ten] = await Promise.all(
    [1, 10].map(async (copies) => (await estimate(panel(copies))).results['disasters.probability']),
  );
  expect(one.se).toBeGreaterThan(0.01);
  expect(ten.se).toBeCloseTo(one.se, 10);
});

const RETURNS =
  'year,c,stocks,bills,cpi\n2000,50,,,100\n2001,51,0.32,10,110\n2002,53,-0.2,2,110\n2003,54,0.5,25,137.5\n';
const COLUMNS = { value: 'c', equity: 'stocks', bill: 'bills', priceIndex: 'cpi', from: 2001 };

test('returns are made real by the inflation of their own year', async () => {
  const { results } = await estimate(save(RETURNS), { ...COLUMNS, percent: ['bills'] });
  expect(results['equityReturn.mean'].value).toBeCloseTo(0.2 / 3, 12);
  expect(results['equityReturn.sd'].value).toBeCloseTo(0.4 / Math.sqrt(3), 12);
  expect(results['billReturn.mean'].value).toBeCloseTo(0.02 / 3, 12);
  expect(results['excessReturn.mean'].value).toBeCloseTo(0.06, 12);
  expect(results['consumptionGrowth.mean'].value).toBeCloseTo(Math.log(54 / 50) / 3, 12);
});

test('returns in per cent are refused until the flag says so', async () => {
  await expect(estimate(save(RETURNS), COLUMNS)).rejects.toThrow(/row 3: 10 under "bills".*--percent/);
});

test('quarterly returns are compounded', async () => {
  const rows = [0.1, 0.1, 0, 0, -0.5, 0, 0.5, 0].map((net, i) => `${2000 + Math.floor(i / 4)}Q${1 + (i % 4)},${net}`);
  const { results } = await estimate(save(['date,r', ...rows].join('\n')), { equity: 'r' });
  expect(results['equityReturn.mean'].value).toBeCloseTo((0.21 - 0.25) / 2, 12);
});

test.each([
  [{ threshold: 10 }, /--threshold.*0\.15 or 15%/],
  [{ rule: 'peak' }, /consecutive or drawdown/],
  [{ from: 2005, to: 2001 }, /after --to/],
  [{ from: 2050 }, /no whole year of data between/],
  [{ out: 'episodes.csv' }, /\.yaml/],
])('a faulty option is named: %o', async (options, message) => {
  await expect(estimate(series([1, 2, 3]), options)).rejects.toThrow(message);
});

test('a simulated dataset gives back its disaster probability, and a scenario that runs', async () => {
  const [dataset, out] = [join(folder, 'paths.csv.gz'), join(folder, 'estimated.yaml')];
  await simulate('meyerheim-2025', { paths: 500, years: 100, columns: ['consumption'], out: dataset });
  const { results } = await estimate(dataset, { out });
  const { value, se } = results['disasters.probability'];
  expect(Math.abs(value - 0.017)).toBeLessThan(2 * se);
  const binomial = Math.sqrt(0.017 / results.normalYears.value);
  expect(Math.abs(se / binomial - 1)).toBeLessThan(0.15);

  // A fall is net of that year's growth, so it is smaller than the jump of 29%.
  const size = results['disasters.meanSize'];
  expect(size.value).toBeLessThan(0.29 - 4 * size.se);
  expect(size.value).toBeGreaterThan(1 - 0.71 * Math.exp(0.025));

  const solved = solve(parseScenario(readFileSync(out, 'utf8')));
  expect(solved.warnings).toEqual([]);
  expect(solved.scenario.economy.disasters.probability).toBeCloseTo(value, 6);
  expect(solved.results['disasterSize.mean'].value).toBeCloseTo(size.value, 4);
  expect(solved.results.priceDividend.value).toBeGreaterThan(1);
});

test('a quarterly dataset is grouped by the years that its periods end in', async () => {
  const rows = [4, 4, 4, 4, 3, 3, 3, 3].map((level, i) => `0,${(i + 1) / 4},${level},0`);
  const { episodes, warnings } = await estimate(save(['path,year,consumption,disasters', ...rows].join('\n')));
  expect([episodes, warnings]).toEqual([[{ country: '0', peak: 1, trough: 2, size: 0.25 }], []]);
  await expect(estimate(save('path,year,sdf\n0,1,0.9\n0,2,0.8'))).rejects.toThrow(/--columns consumption/);
});
