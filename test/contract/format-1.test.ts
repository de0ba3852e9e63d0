import { readFileSync } from 'node:fs';
import { solve } from 'disaster-mc';
import { estimate } from 'disaster-mc/calibrate';
import { loadScenario, simulate } from 'disaster-mc/simulate';
import { expect, test } from 'vitest';
import { expectClose } from '../expectations.js';

const fixture = (name) => `test/fixtures/format-1/${name}`;
const readJson = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'));

test.each(Object.entries(readJson('resolved.json')))(
  '%s keeps its meaning',
  async (name, { scenario: was, prices }) => {
    const { scenario, warnings } = await loadScenario(fixture(name));
    expect(warnings).toEqual([]);
    expect(scenario).toMatchObject(was);

    const { results } = solve(scenario, { results: Object.keys(prices) });
    for (const [result, value] of Object.entries(prices)) expectClose(results[result].value, value, 1e-7, result);

    const simulated = await simulate(fixture(name), { paths: 4, years: 3 });
    expect(simulated.results['equityReturn.mean'].value).toBeTypeOf('number');
  },
);

test.each(['paths.csv', 'paths.csv.gz', 'paths.parquet', 'paths.arrow', 'events.csv', 'output.json'])(
  '%s gives the scenario that made it',
  async (name) => {
    const { scenario, warnings } = await loadScenario(fixture(name));
    expect(warnings).toEqual([]);
    expect(scenario).toMatchObject(readJson('output.json').scenario);
  },
);

test('a CSV dataset is still read as data, every row of it', async () => {
  const { paths, years } = readJson('output.json').scenario.simulation;
  const { read } = await estimate(fixture('paths.csv'), { value: 'consumption' });
  expect(read.observations).toBe(paths * years);
});
