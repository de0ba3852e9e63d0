import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineApproximation, NoSolution, solve } from 'disaster-mc';
import { stress } from 'disaster-mc/validate';
import { afterAll, describe, expect, test } from 'vitest';
import { hasRedis, startRedis } from '../jobs/redis-server.mjs';
import { rowOf } from './rows.js';

const folder = mkdtempSync(join(tmpdir(), 'stress-'));
afterAll(() => rmSync(folder, { recursive: true }));

const EXAMPLE = 'examples/mean-intensity.mjs';
const GRID = { vary: ['sdf.riskAversion=2.8:3.2:5', 'intensity=0.01:0.1:6'], paths: 300, years: 3 };

/** A plug-in whose one approximation has this error, as a function of the scenario's risk aversion. */
function erring(errorAt) {
  const compare = ({ scenario }) => ({
    ofModel: { level: { approximate: () => 1 + errorAt(scenario.sdf.riskAversion), exact: () => 1 } },
  });
  const approximation = defineApproximation({ name: 'mine', source: 'a test', formula: '1 + error', compare });
  return { plugins: [{ approximations: [approximation] }], only: ['mine'] };
}

describe('with nothing varied', () => {
  test("the rows are the scenario's own point, and then each state's stationary range", async () => {
    const { rows, axes, baseline } = await stress('stochastic-mean', { only: ['stripPrice(10)'] });
    expect(axes.map(({ name }) => name)).toEqual(['intensity', 'target']);
    expect(rows[0]).toEqual(baseline[0]);
    for (const { name, values, own } of axes) {
      expect(rows.filter(({ parameters }) => name in parameters).map(({ parameters }) => parameters[name])).toEqual(
        values,
      );
      expect(rowOf(rows, 'euler-step', undefined, { [name]: own }).exact).toBe(baseline[0].exact);
    }
  });

  test('the exact side is the most exact method, whichever the scenario names', async () => {
    const { baseline, warnings } = await stress('wachter-2013', {
      method: 'log-linear',
      only: ['log-linear', 'priceDividend'],
    });
    expect(baseline[0].exact).toBe(solve('wachter-2013').results.priceDividend.value);
    expect(baseline[0].approximate).toBe(solve('wachter-2013', { method: 'log-linear' }).results.priceDividend.value);
    expect(warnings.join()).toMatch(/method/);
  });
});

describe('boundaries', () => {
  test('the error at a boundary is the tolerance, however coarse the sweep', async () => {
    const options = { only: ['small-risk-sharpe'], tolerance: 0.1 };
    const { boundaries } = await stress('meyerheim-2025', { ...options, vary: ['sdf.tailAversion=0:10:2'] });
    expect(boundaries).toMatchObject([{ axis: 'sdf.tailAversion', within: 'below', cause: 'tolerance' }]);
    const { baseline } = await stress('meyerheim-2025', { ...options, set: boundaries[0].parameters });
    expect(baseline[0].relativeError).toBeCloseTo(0.1, 5);
  });

  test('a window is found between two points that both fail, and a pole is not one', async () => {
    const vary = ['sdf.riskAversion=1:5:2'];
    const { boundaries } = await stress('meyerheim-2025', { ...erring((x) => x - 2.2), vary });
    expect(boundaries.map(({ within }) => within)).toEqual(['above', 'below']);
    expect(boundaries[0].parameters['sdf.riskAversion']).toBeCloseTo(2.19, 5);
    expect(boundaries[1].parameters['sdf.riskAversion']).toBeCloseTo(2.21, 5);
    expect((await stress('meyerheim-2025', { ...erring((x) => 1 / (x - 2.2)), vary })).boundaries).toEqual([]);
  });

  test('the end of a solution is a boundary, and says so', async () => {
    const errorAt = (x) => {
      if (x > Math.PI) throw new NoSolution('no root');
      return 0;
    };
    const { boundaries, rows } = await stress('meyerheim-2025', {
      ...erring(errorAt),
      vary: ['sdf.riskAversion=-1:5:3'],
    });
    expect(rows.map(({ missing }) => missing)).toEqual(['parameters', undefined, 'approximation']);
    expect(boundaries.map(({ cause }) => cause)).toEqual(['parameters', 'approximation']);
    expect(boundaries[0].parameters['sdf.riskAversion']).toBeCloseTo(0, 4);
    expect(boundaries[1].parameters['sdf.riskAversion']).toBeCloseTo(Math.PI, 4);
  });

  test('in steps a year, it is the least whole number that is enough', async () => {
    const options = { only: ['stripPrice(50)'], tolerance: 1e-4 };
    const { boundaries } = await stress('wachter-2013', { ...options, vary: ['simulation.stepsPerYear=1:200:3'] });
    const steps = boundaries[0].parameters['simulation.stepsPerYear'];
    const { summaries } = await stress('wachter-2013', {
      ...options,
      vary: [`simulation.stepsPerYear=${steps - 1}:${steps}:2`],
    });
    expect(summaries).toMatchObject([{ points: 2, within: 1 }]);
  });
});

describe('points with no value', () => {
  test('a model with no solution is told from an approximation with none', async () => {
    const only = ['integration', 'priceDividend'];
    const { rows } = await stress('tsai-wachter-2017', { only, vary: ['sdf.eis=0.5:2:2', 'sdf.riskAversion=2:4:2'] });
    expect(rows.map(({ missing }) => missing)).toEqual([undefined, 'model', undefined, 'approximation']);
    expect(rows[1]).toMatchObject({ exact: null, relativeError: null, reason: expect.stringMatching(/infinite/) });
    expect(rows[3]).toMatchObject({ approximate: null, exact: expect.any(Number), relativeError: null });
  });

  test('a scenario with no solution can be swept to where it has one', async () => {
    const options = { set: { 'sdf.riskAversion': 6 }, only: ['log-linear', 'priceDividend'] };
    await expect(stress('wachter-2013', options)).rejects.toThrow(NoSolution);
    const { baseline, rows } = await stress('wachter-2013', { ...options, vary: ['sdf.riskAversion=3:6:2'] });
    expect([...baseline, ...rows].map(({ missing }) => missing)).toEqual(['model', undefined, 'model']);
  });

  test('a state outside its bounds is inadmissible', async () => {
    const { rows } = await stress('wachter-2013', { only: ['stripPrice(10)'], vary: ['intensity=-0.1:0.1:3'] });
    expect(rows.map(({ missing }) => missing)).toEqual(['parameters', undefined, undefined]);
  });
});

describe('large sweeps', () => {
  test('threads change no bit', async () => {
    const one = await stress('wachter-2013', { ...GRID, workers: 1 });
    expect(one.boundaries.length).toBeGreaterThan(3);
    expect(JSON.stringify(await stress('wachter-2013', { ...GRID, workers: 3 }))).toBe(JSON.stringify(one));
  });

  test.skipIf(!hasRedis)('nor does a queue, which writes the same dataset', { timeout: 120_000 }, async () => {
    const redis = await startRedis();
    const worker = spawn(process.execPath, ['dist/cli/main.js', 'worker', '--queue', redis.url, '--workers', '1']);
    try {
      const [local, queued] = ['local.csv', 'queued.csv'].map((name) => join(folder, name));
      const expected = JSON.stringify(await stress('wachter-2013', { ...GRID, out: local }));
      expect(JSON.stringify(await stress('wachter-2013', { ...GRID, out: queued, queue: redis.url }))).toBe(expected);
      expect(readFileSync(queued, 'utf8')).toBe(readFileSync(local, 'utf8'));
    } finally {
      worker.kill('SIGKILL');
      await redis.stop();
    }
  });

  test('rows too many to hold are counted, and left out', async () => {
    const atState = Object.fromEntries(
      Array.from({ length: 251 }, (_, i) => [`q${i}`, { approximate: () => 1, exact: () => 1 }]),
    );
    const plugins = [{ approximations: [{ name: 'many', source: 's', formula: 'f', compare: () => ({ atState }) }] }];
    const { rows, summaries, warnings } = await stress('wachter-2013', {
      plugins,
      only: ['many'],
      vary: ['intensity=0:1:1000'],
    });
    expect(rows).toEqual([]);
    expect(summaries[250]).toMatchObject({ points: 1000, within: 1000 });
    expect(warnings.join()).toMatch(/251,000 rows.*--out/);
  });

  test('Parquet holds the rows, with nulls where there is no value', async () => {
    const { asyncBufferFromFile, parquetReadObjects } = await import('hyparquet');
    const out = join(folder, 'rows.parquet');
    const { rows } = await stress('meyerheim-2025', { vary: ['sdf.riskAversion=-1:3:20'], out });
    const blank = { se: null, missing: null, reason: null };
    const expected = rows.map(({ parameters, ...row }) => ({ ...parameters, ...blank, ...row }));
    expect(await parquetReadObjects({ file: await asyncBufferFromFile(out) })).toEqual(expected);
  });
});

describe('plug-ins', () => {
  test('the example is compared with the closed forms of its quantities, in threads too', async () => {
    const { baseline, approximations } = await stress('wachter-2013', {
      plugins: [EXAMPLE],
      only: ['mean-intensity'],
      workers: 2,
    });
    const { results } = solve('wachter-2013');
    expect(approximations).toMatchObject([{ name: 'mean-intensity', source: 'a common shortcut' }]);
    expect(rowOf(baseline, 'mean-intensity', 'priceDividend.mean')).toMatchObject({
      approximate: results.priceDividend.value,
      exact: results['priceDividend.mean'].value,
    });
  });

  const whole = { name: 'mine', source: 's', formula: 'f' };
  test.each([
    [null, /number 1 is not an object/],
    [{ name: 'mine', formula: 'f', compare() {} }, /"mine" has no source/],
    [whole, /"mine" has no function compare/],
    [
      { ...whole, compare: () => ({ riskFreeRate: () => 1 }) },
      /"mine" failed in compare: it must return \{ atState \}/,
    ],
    [{ ...whole, compare: () => ({ ofModel: { riskFreeRate: 0.01 } }) }, /riskFreeRate must be a function/],
    [{ ...whole, compare: () => ({ ofModel: { riskFreeRate: () => '1' } }) }, /failed in riskFreeRate: it gave "1"/],
    [{ ...whole, compare: () => ({ ofModel: { riskFreeRat: () => 1 } }) }, /"mine".*Did you mean riskFreeRate/],
    [
      { ...whole, compare: ({ exact }) => ({ ofModel: { longYield: () => exact('billRat') } }) },
      /Did you mean billRate/,
    ],
  ])('a faulty one is named: %#', async (approximation, message) => {
    const attempt = stress('meyerheim-2025', { plugins: [{ approximations: [approximation] }] });
    await expect(attempt).rejects.toMatchObject({ code: 'bad-input', message: expect.stringMatching(message) });
  });
});

test.each([
  [{ vary: ['sdf.riskAverson=1:2:3'] }, /Did you mean sdf.riskAversion\?/],
  [{ vary: ['eis=1:2:3'] }, /Did you mean sdf.eis\?/],
  [{ vary: ['intensty=0:1:3'] }, /Did you mean intensity\?/],
  [{ vary: ['sdf.type=1:2:3'] }, /is not a parameter or a state/],
  [{ vary: ['sdf.eis=1:2:1001', 'intensity=0:1:1000'] }, /1,001,000 points are past the limit/],
  [{ vary: ['sdf.eis=1:2'] }, /path=from:to:points/],
  [{ vary: ['sdf.eis=1:two:3'] }, /"two" is not a number/],
  [{ vary: ['sdf.eis=1:2:0.1'] }, /whole number/],
  [{ vary: ['sdf.eis=1:2:1'] }, /one point cannot span/],
  [{ vary: ['sdf.eis=1:2:3', 'sdf.EIS=1:2:3'] }, /twice/],
  [{ vary: ['a=1:2:3', 'b=1:2:3', 'c=1:2:3'] }, /once or twice/],
  [{ vary: ['intensity=0:1:3'], only: ['campbell-shiller'] }, /nothing that is compared depends on the state/],
  [{ tolerance: 5 }, /For 5% write 5%/],
  [{ only: ['loglinar'] }, /Did you mean log-linear\?/],
  [{ only: ['pinsker'] }, /does not apply to this model/],
  [{ at: { intensity: -1 } }, /at least 0/],
])('%j is refused, and nothing is written', async (options, message) => {
  const out = join(folder, 'refused.csv');
  const attempt = stress('wachter-2013', { ...options, out });
  await expect(attempt).rejects.toMatchObject({ code: 'bad-input', message: expect.stringMatching(message) });
  expect(existsSync(out)).toBe(false);
});

test('the page says whether a formula holds here, and how far', () => {
  const flags = ['--vary', 'sdf.tailAversion=0:10:6', '--tolerance', '10%'];
  const { stdout, status } = spawnSync(process.execPath, ['dist/cli/main.js', 'stress', 'meyerheim-2025', ...flags], {
    encoding: 'utf8',
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/small-risk-sharpe +\+14\.4% +no +\+\d+% +≤ 2\.\d+\n/);
  expect(stdout.split('\n').length).toBeLessThan(25);
});
