import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { solve } from 'disaster-mc';
import { price, simulate } from 'disaster-mc/simulate';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'plugins-'));
afterAll(() => rmSync(folder, { recursive: true }));

const preferences = { timePreference: 0.06, riskAversion: 2 };
const builtIn = { set: { sdf: { type: 'power', ...preferences } } };
const copy = { set: { sdf: { type: 'my-power', ...preferences } }, plugins: ['examples/my-power.mjs'] };

test.each(['meyerheim-2025', 'dolmas-2015', 'wachter-2013', 'stochastic-mean', 'guasoni-huberman-2015'])(
  'power utility as a plug-in gives the built-in prices in %s, in threads too',
  async (scenario) => {
    const options = { paths: 4000, maturities: [1, 5], horizon: 60 };
    const own = (await price(scenario, { ...options, ...copy, workers: 2 })).results;
    const reference = solve(scenario, { ...builtIn, results: Object.keys(own) }).results;
    const priced = Object.entries(own).filter(([, { value }]) => value !== null);
    expect(priced.length).toBeGreaterThanOrEqual(4);
    for (const [name, { value, se, truncationError = 0, closedForm }] of priced) {
      expect(closedForm).toBeUndefined();
      expect(se / value).toBeLessThan(0.01);
      expect(Math.abs(value - reference[name].value)).toBeLessThan(4 * se + truncationError + 1e-12);
    }
  },
);

test.each(['meyerheim-2025', 'dolmas-2015', 'wachter-2013'])(
  'returns from fitted prices in %s match the built-in closed forms, within the stated errors',
  async (scenario) => {
    const { results, fit, warnings } = await simulate(scenario, { ...copy, paths: 10_000 });
    const names = ['billReturn.mean', 'billReturn.sd', 'equityReturn.mean', 'equityReturn.sd'];
    const reference = solve(scenario, { ...builtIn, results: names }).results;
    expect(fit.billRateError).toBeLessThan(6e-4);
    expect(fit.priceError).toBeLessThan(3e-4);
    expect(warnings.join()).toContain('fitted by simulation');
    for (const name of names) {
      const error = Math.hypot(results[name].se, name.startsWith('bill') ? fit.billRateError : fit.priceError);
      expect(Math.abs(results[name].value - reference[name].value)).toBeLessThan(4 * error);
    }
  },
);

const habit = { plugins: ['examples/habit.mjs'], paths: 2000 };
const HABIT_RATE = -Math.log(0.895) + 2 * 0.0189 + (2 * Math.log(0.87)) / 2;

test.each([-2.4, -2.9, -5])('the habit’s risk-free rate is constant: at a log surplus of %d', async (logSurplus) => {
  const { results } = await price('examples/habit.yaml', {
    ...habit,
    at: { logSurplus },
    claims: ['bonds'],
    maturities: [1, 10],
  });
  expect(results['bondYield(1)'].value).toBeCloseTo(HABIT_RATE, 10);
  expect(results['bondYield(10)'].value).toBeCloseTo(HABIT_RATE, 10);
});

test('plain paths agree on the habit’s rate, and warn where a few of them carry the price', async () => {
  const options = { ...habit, paths: 50_000, claims: ['bonds'], maturities: [1, 20], varianceReduction: 'none' };
  const { results, warnings } = await price('examples/habit.yaml', options);
  expect(results['bondYield(1)'].se).toBeLessThan(0.003);
  expect(Math.abs(results['bondYield(1)'].value - HABIT_RATE)).toBeLessThan(4 * results['bondYield(1)'].se);
  expect(warnings).toEqual([expect.stringContaining('A few paths carry bondPrice(20):')]);
});

test('the habit’s fitted prices give that rate, a premium, and a P/D that direct simulation confirms', async () => {
  const { results, fit } = await simulate('examples/habit.yaml', habit);
  expect(fit.states).toEqual(['logSurplus']);
  expect(results['billReturn.mean'].value).toBeCloseTo(Math.expm1(HABIT_RATE), 9);
  expect(results['excessReturn.mean'].value).toBeGreaterThan(0.03);
  // The share's value in a year, plus that year's dividends, is today's price only if the fitted P/D is right.
  const options = { ...habit, paths: 20_000, claims: ['equity'], maturities: [1], strikes: [1] };
  const prices = (await price('examples/habit.yaml', options)).results;
  const forward = prices['prepaidForward(1)'];
  expect(forward.se).toBeLessThan(3e-4);
  expect(Math.abs(forward.value + 1 / prices.priceDividend.value - 1)).toBeLessThan(4 * forward.se);
});

function faulty(name, body) {
  const file = join(folder, `${name}.mjs`);
  writeFileSync(
    file,
    `export default { name: '${name}', parameters: {}, create: () => ({ logIncrement(step, out) { ${body} } }) };`,
  );
  return { plugins: [file], set: { sdf: { type: name } }, workers: 2, paths: 2000 };
}

test.each([
  ['nan', 'out.fill(0); if (step.time > 0.49) out[7] = NaN;', /"nan" gave NaN .* on path 7 in the step from year 0.5/],
  ['infinite', 'out.fill(-Infinity);', /"infinite" gave -Infinity .* on path 0/],
  ['idle', '', /"idle" gave NaN .* must write a finite number/],
  ['throws', 'throw new Error("no luck");', /"throws" failed on paths 0 to \d+ in the step from year 0: no luck/],
  [
    'lost',
    'out.set(step.after.habit);',
    /reads the state "habit", which this economy lacks. Its states are: intensity\./,
  ],
])('a plug-in that misbehaves is named: %s', async (name, body, message) => {
  for (const run of [simulate, price, (s, o) => price(s, { ...o, varianceReduction: 'none' })]) {
    await expect(run('wachter-2013', faulty(name, body))).rejects.toMatchObject({
      code: 'bad-input',
      message: expect.stringMatching(message),
    });
  }
});

test('a scenario that names a plug-in’s SDF loads no code', async () => {
  await expect(simulate('examples/habit.yaml')).rejects.toThrow('--plugin');
});

test('the command line knows a NoSolution that a plug-in imported from the library', () => {
  const file = join(folder, 'absent.mjs');
  const library = pathToFileURL('dist/src/index.js');
  writeFileSync(
    file,
    `import { NoSolution } from '${library}';
     export default { name: 'absent', parameters: {}, create() { throw new NoSolution('utility is infinite'); } };`,
  );
  const args = ['dist/cli/main.js', 'price', 'dolmas-2015', '--plugin', file, '--set', 'sdf={type: absent}'];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([3, expect.stringContaining('utility is infinite')]);
});
