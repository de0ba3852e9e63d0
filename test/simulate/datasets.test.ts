import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { merge, simulate } from 'disaster-mc/simulate';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'simulate-'));
const duckdb = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
afterAll(() => {
  duckdb.closeSync();
  rmSync(folder, { recursive: true });
});

const file = (name) => join(folder, name);
const query = async (sql) => (await duckdb.runAndReadAll(sql)).getRowObjectsJS();
const expectClose = (ours, theirs, name) => expect(Math.abs(ours / theirs - 1), name).toBeLessThan(1e-10);

test.each(['population', 'drop-disaster-years'])(
  "DuckDB's moments of a %s dataset are those printed",
  async (sample) => {
    const out = file(`${sample}.parquet`);
    const { results } = await simulate('wachter-2013', { paths: 1301, sample, out });
    for (const series of ['consumptionGrowth', 'billReturn', 'excessReturn', 'priceDividend', 'sdf', 'intensity']) {
      const [found] = await query(`
      with years as (select path, year, ${series} as x from '${out}'),
        pairs as (select a.x as a, b.x as b from years a join years b on a.path = b.path and abs(a.year - b.year) = 1)
      select avg(x) as mean, stddev_samp(x) as sd, kurtosis_pop(x) + 3 as kurtosis,
        (select corr(a, b) from pairs) as autocorrelation
      from years`);
      for (const [moment, value] of Object.entries(found)) {
        expectClose(results[`${series}.${moment}`].value, value, `${series}.${moment}`);
      }
    }
    const { quantiles, percentile, observed } = results['excessReturn.mean'];
    const [across] = await query(`
    select quantile_cont(x, 0.05) as low, quantile_cont(x, 0.95) as high, avg((x <= ${observed})::double) as share
    from (select avg(excessReturn) as x from '${out}' group by path)`);
    expectClose(quantiles['0.05'], across.low, '5%');
    expectClose(quantiles['0.95'], across.high, '95%');
    expectClose(percentile, across.share, 'percentile');
  },
);

test('a large run has an exact percentile, and quantiles to a small share of their range', async () => {
  const out = file('large.parquet');
  const { results } = await simulate('wachter-2013', { paths: 20_000, years: 10, columns: ['equityReturn'], out });
  const { quantiles, percentile, observed } = results['equityReturn.sd'];
  const [{ exact, share }] = await query(`
    select quantile_cont(x, [0.05, 0.5, 0.95]) as exact, avg((x <= ${observed})::double) as share
    from (select stddev_samp(equityReturn) as x from '${out}' group by path)`);
  expectClose(percentile, share, 'percentile');
  for (const [i, value] of Object.values(quantiles).entries()) {
    expect(Math.abs(value - exact[i])).toBeLessThan(0.002 * (exact[2] - exact[0]));
  }
});

test('writing files changes no result, and the bytes are the same on 1, 2 and 3 workers', async () => {
  const options = { paths: 4201, years: 40, columns: ['excessReturn'] };
  const plain = await simulate('wachter-2013', options);
  const written = [];
  for (const workers of [1, 2, 3]) {
    const [out, events] = [file(`rows-${workers}.csv`), file(`events-${workers}.csv`)];
    expect(await simulate('wachter-2013', { ...options, workers, out, events })).toEqual(plain);
    written.push(Buffer.concat([readFileSync(out), readFileSync(events)]));
  }
  expect(written[1].equals(written[0]) && written[2].equals(written[0])).toBe(true);
  const [{ distinct }] = await query(
    `select count(distinct excessReturn)::int as "distinct" from '${file('rows-1.csv')}' where year = 1`,
  );
  expect(distinct).toBe(4201);
});

test('the first 100 paths of a large dataset are the dataset of 100 paths', async () => {
  await simulate('wachter-2013', { paths: 100, years: 9, out: file('few.csv') });
  await simulate('wachter-2013', { paths: 701, years: 9, out: file('many.csv') });
  expect(readFileSync(file('many.csv'), 'utf8').startsWith(readFileSync(file('few.csv'), 'utf8'))).toBe(true);
});

test("shards' datasets, end to end, are the whole dataset", async () => {
  const options = { paths: 2500, columns: ['sdf'] };
  const rows = async (name, more) => {
    await simulate('wachter-2013', { ...options, ...more, out: file(name) });
    return readFileSync(file(name), 'utf8').replace(/^.*\n/, '');
  };
  const parts = [await rows('shard-1.csv', { shard: '1/2' }), await rows('shard-2.csv', { shard: '2/2' })];
  expect(parts.every((part) => part.length > 0) && parts.join('') === (await rows('whole.csv'))).toBe(true);
});

test.each(['csv', 'csv.gz', 'parquet', 'arrow'])('a .%s dataset is made again from its metadata', async (ending) => {
  const [first, second] = [file(`first.${ending}`), file(`second.${ending}`)];
  const options = { paths: 30, years: 5, seed: 'again', frequency: 'quarterly', columns: ['price', 'intensity'] };
  const original = await simulate('wachter-2013', { ...options, set: { 'economy.drift': 0.02 }, out: first });
  expect(await simulate(first, { out: second })).toEqual(original);
  expect(readFileSync(second).equals(readFileSync(first))).toBe(true);
});

test('monthly rows add up to the printed years, and levels to the growth rates', async () => {
  const out = file('monthly.parquet');
  const columns = ['consumptionGrowth', 'dividendGrowth', 'priceDividend', 'consumption', 'dividend', 'price'];
  const { results } = await simulate('wachter-2013', { paths: 300, years: 7, frequency: 'monthly', columns, out });
  const [{ sd }] = await query(
    `select stddev_samp(x) as sd from (select sum(consumptionGrowth) as x from '${out}' group by path, ceil(year))`,
  );
  expectClose(results['consumptionGrowth.sd'].value, sd, 'sd');
  const [{ gap, rows, first }] = await query(`
    select max(abs(ln(consumption) - c) + abs(ln(dividend) - d) + abs(price / dividend / priceDividend - 1)) as gap,
      count(*)::int as rows, min(year) as first
    from (select *, sum(consumptionGrowth) over past as c, sum(dividendGrowth) over past as d from '${out}'
      window past as (partition by path order by year))`);
  expect(gap).toBeLessThan(1e-13);
  expect([rows, first]).toEqual([300 * 7 * 12, 1 / 12]);
});

test('a dropped year loses all its months', async () => {
  const out = file('dropped.parquet');
  await simulate('wachter-2013', { paths: 300, years: 7, frequency: 'monthly', sample: 'drop-disaster-years', out });
  const [found] = await query(`
    select min(months)::int as months, sum(disasters)::int as disasters, count(*) < 2100 as fewer
    from (select count(*) as months, sum(disasters) as disasters from '${out}' group by path, ceil(year))`);
  expect(found).toEqual({ months: 12, disasters: 0, fewer: true });
});

test('the event log is in order, and holds each disaster of the dataset in its year', async () => {
  const [out, events] = [file('logged.parquet'), file('log.parquet')];
  await simulate('wachter-2013', { paths: 1300, out, events });
  const log = await query(`select path::int as path, time, event, size from '${events}'`);
  expect(log).toEqual(log.toSorted((a, b) => a.path - b.path || a.time - b.time));
  expect(new Set(log.map(({ event }) => event))).toEqual(new Set(['disaster', 'default']));
  const [{ wrong }] = await query(`
    select count(*)::int as wrong from '${out}'
    full join (select path, ceil(time) as year, count(*) as n from '${events}' where event = 'disaster' group by all)
      using (path, year)
    where coalesce(n, 0) is distinct from disasters`);
  expect(wrong).toBe(0);
});

test('a bad column or file is refused before the work starts, and harms nothing', async () => {
  const huge = { paths: 1e10, out: file('refused.csv') };
  await expect(simulate('wachter-2013', { ...huge, columns: ['exessReturn'] })).rejects.toThrow(/mean excessReturn\?/);
  await expect(simulate('wachter-2013', { ...huge, events: file('log.txt') })).rejects.toThrow(/ending/);
  await expect(simulate('wachter-2013', { ...huge, shard: '9/8' })).rejects.toThrow(/not a shard/);
  await expect(simulate('wachter-2013', { ...huge, shard: 'three' })).rejects.toThrow(/not a shard/);
  expect(existsSync(huge.out)).toBe(false);
  writeFileSync(huge.out, 'mine');
  await expect(simulate('wachter-2013', huge)).rejects.toThrow(/--force/);
  expect(readFileSync(huge.out, 'utf8')).toBe('mine');
});

test('a level that overflows is warned of, by one run and by its shards alike', async () => {
  const run = (years, name, more) =>
    simulate('meyerheim-2025', { paths: 30, years, columns: ['consumption'], out: file(name), ...more });
  expect(String((await run(100, 'finite.arrow')).warnings)).not.toContain('Inf');
  const set = { 'economy.meanLogGrowth': 0.9 };
  const { warnings } = await run(1000, 'overflow.arrow', { set });
  expect(String(warnings)).toContain('written as Inf');
  for (const i of [1, 2]) {
    const shard = await run(1000, `overflow-${i}.arrow`, { set, shard: `${i}/2` });
    writeFileSync(file(`overflow (${i}).json`), JSON.stringify(shard));
  }
  expect((await merge([file('overflow (*).json')])).warnings).toEqual(warnings);
  await expect(merge([file('absent-*.json')])).rejects.toThrow('no file matches');
});

test('very long paths, whose text the writer spells, give the CSV that the workers would', async () => {
  const options = { paths: 140, years: 2000, columns: ['consumptionGrowth'] };
  for (const name of ['long.csv', 'long.csv.gz']) await simulate('meyerheim-2025', { ...options, out: file(name) });
  expect(readFileSync(file('long.csv')).equals(gunzipSync(readFileSync(file('long.csv.gz'))))).toBe(true);
});
