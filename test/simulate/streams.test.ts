import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { blocks, ensemble, pathEvents, simulate } from 'disaster-mc/simulate';
import { firstValueFrom, lastValueFrom, take, toArray } from 'rxjs';
import { mean, sum } from 'simple-statistics';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'streams-'));
afterAll(() => rmSync(folder, { recursive: true }));

const collect = (observable) => lastValueFrom(observable.pipe(toArray()));
const column = (found, name) => found.flatMap((block) => [...block.columns[name]]);

test('both streams give the paths whose moments simulate prints, in order', async () => {
  const options = { paths: 2300, columns: ['excessReturn'] };
  const observed = await collect(ensemble('wachter-2013', { ...options, workers: 2 }));
  const iterated = [];
  for await (const block of blocks('wachter-2013', options)) iterated.push(block);
  expect(observed.map(({ firstPath, paths, rows }) => [firstPath, paths, rows])).toEqual([
    [0, 1024, 61_440],
    [1024, 1024, 61_440],
    [2048, 252, 15_120],
  ]);
  expect(column(iterated, 'excessReturn').join()).toBe(column(observed, 'excessReturn').join());
  const { results } = await simulate('wachter-2013', options);
  expect(mean(column(observed, 'excessReturn'))).toBeCloseTo(results['excessReturn.mean'].value, 14);
});

/** An endless run whose SDF adds a byte to a file for each block of paths that any thread starts. */
function countedRun(name) {
  const [plugin, tally] = [join(folder, `${name}.mjs`), join(folder, name)];
  writeFileSync(tally, '');
  writeFileSync(
    plugin,
    `import { appendFileSync } from 'node:fs';
    export default { name: 'counted', parameters: {}, create: () => ({ anyStep: true,
    closedForms: { atState: { billRate: () => 0, priceDividend: () => 20 } }, logIncrement(step, out) {
      if (step.time === 0) appendFileSync(${JSON.stringify(tally)}, '.');
      out.fill(0);
    } }) };`,
  );
  const scenario = {
    version: 1,
    economy: { type: 'jump-diffusion', drift: 0.02, volatility: 0.02 },
    sdf: { type: 'counted' },
    simulation: { paths: 1e9, years: 256, stepsPerYear: 1 },
  };
  return { scenario, options: { plugins: [plugin], workers: 2 }, started: () => statSync(tally).size };
}

test('workers wait for a slow reader, so only a few blocks are ever in flight', async () => {
  const { scenario, options, started } = countedRun('slow');
  let read = 0;
  for await (const block of blocks(scenario, options)) {
    read += block.paths / 256;
    await sleep(150);
    expect(started() - read).toBeLessThanOrEqual(8);
    if (read === 5) break;
  }
  expect(started()).toBeGreaterThanOrEqual(5);
});

test('unsubscribing stops the workers', async () => {
  const { scenario, options, started } = countedRun('stopped');
  await collect(ensemble(scenario, options).pipe(take(3)));
  await sleep(500);
  expect(started()).toBeLessThanOrEqual(3 + 8);
});

test("one path's events agree with that path in the ensemble", async () => {
  const options = { years: 200, frequency: 'quarterly' };
  const events = await collect(pathEvents('wachter-2013', { ...options, path: 261 }));
  const all = await collect(ensemble('wachter-2013', { ...options, paths: 263 }));
  const periods = events.filter(({ type }) => type === 'period');
  const own = (name) => column(all, name).slice(261 * 800, 262 * 800);
  expect(periods.map(({ time }) => time)).toEqual(own('year'));
  for (const name of Object.keys(periods[0].series))
    expect(periods.map(({ series }) => series[name])).toEqual(own(name));
  expect(sum(own('disasters'))).toBeGreaterThan(0);
  expect(events.filter(({ type }) => type === 'disaster')).toHaveLength(sum(own('disasters')));
  expect(events).toEqual(events.toSorted((a, b) => a.time - b.time));
});

test('bad input reaches a stream as its error', async () => {
  await expect(firstValueFrom(pathEvents('wachter-2013', { path: -1 }))).rejects.toThrow(/whole number/);
  await expect(firstValueFrom(ensemble('wachter-2013', { columns: ['prise'] }))).rejects.toThrow(/mean price\?/);
});
