import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from 'disaster-mc';
import { calibrate } from 'disaster-mc/calibrate';
import { loadScenario, simulate } from 'disaster-mc/simulate';
import { expect, test } from 'vitest';
import { missedTargets } from '#dist/calibrate/fit-report.js';
import { scratch } from '../files/scratch.js';

const { folder, save } = scratch();
const values = ({ results }) => Object.values(results).map(({ value }) => value);
const quick = { ranges: [] };

/** The log risk-free rate is timePreference + 0.02 riskAversion, and growth is what the scenario says. */
const plain = (observed: object, calibration: object) => ({
  economy: { type: 'iid', meanLogGrowth: 0.02, volatility: 0 },
  sdf: { type: 'power', timePreference: 0.01, riskAversion: 2 },
  observed,
  calibration,
});

test("Meyerheim's parameters and admissible ranges are found from a distant start", async () => {
  const set = { 'sdf.tailAversion': 80, 'assets.equity.disasterExposure': 18, 'assets.equity.volatility': 0.45 };
  const output = await calibrate('meyerheim-2025', { set });
  expect(values(output)).toEqual([3.266795, 1.689689, 0.19509].map((value) => expect.closeTo(value, 6)));
  expect(output).toMatchObject({ fit: { exact: true, outOfReach: false }, warnings: [] });
  expect(output.admissible).toEqual({
    'sdf.riskAversion': { min: expect.closeTo(0.464857, 6), max: expect.closeTo(7.077815, 6) },
    'assets.equity.correlation': { min: -1, max: expect.closeTo(0.899917, 6) },
  });
  expect(solve(output.scenario).results['equityReturn.sd'].value).toBeCloseTo(0.22, 12);
});

test("a grid gives Dolmas's pair, though most of it has no solution", async () => {
  const calibration = { 'sdf.riskAversion': [2, 4], 'sdf.disappointmentAversion': [0, 1.5] };
  const output = await calibrate('dolmas-2015', {
    set: { calibration, 'sdf.riskAversion': 4, 'sdf.disappointmentAversion': 1.5 },
    grid: { 'sdf.riskAversion': 0.1, 'sdf.disappointmentAversion': 0.1 },
  });
  expect(values(output)).toEqual([2.9, 0.3]);
  expect(output.fit).toMatchObject({ evaluations: 21 * 16, exact: false, outOfReach: false });
  expect(output.fit.withoutSolution).toBeGreaterThan(21 * 8);
});

test('a target out of reach gives the closest fit, says so, and writes nothing', async () => {
  const out = join(folder, 'unreached.yaml');
  const output = await calibrate(plain({ riskFreeRate: 0.2 }, { 'sdf.riskAversion': [1, 5] }), { out });
  expect(output.fit).toMatchObject({ exact: false, outOfReach: true });
  expect(output.results['sdf.riskAversion']).toMatchObject({ value: 5, atBound: 'upper', identified: true });
  expect(output.targets.riskFreeRate.relativeError).toBeCloseTo(Math.expm1(0.11) / 0.2 - 1, 12);
  expect(existsSync(out)).toBe(false);
});

test('weights multiply the squared relative errors', async () => {
  const scenario = plain({ 'bondYield(1)': 0.04, 'bondYield(10)': 0.08 }, { 'sdf.timePreference': [-0.1, 0.1] });
  const yieldUnder = async (weights) =>
    (await calibrate(scenario, { weights, ...quick })).targets['bondYield(1)'].value;
  expect(await yieldUnder({})).toBeCloseTo(0.048, 7);
  expect(await yieldUnder({ 'bondYield(10)': 4 })).toBeCloseTo(0.06, 7);
  expect(await yieldUnder({ 'bondYield(10)': 0 })).toBeCloseTo(0.04, 12);
});

test('parameters that the targets cannot tell apart are named, and no others', async () => {
  const free = {
    'sdf.timePreference': [0, 0.1],
    'sdf.riskAversion': [0, 5],
    'economy.meanLogGrowth': [0, 0.1],
    'assets.equity.leverage': [1, 3],
  };
  const observed = { riskFreeRate: 0.06, 'bondYield(10)': Math.log(1.06), 'consumptionGrowth.mean': 0.03 };
  const { results, warnings } = await calibrate(plain(observed, free));
  expect(Object.values(results).map(({ identified }) => identified)).toEqual([false, false, true, false]);
  expect(warnings.join()).toMatch(/do not identify sdf.timePreference, sdf.riskAversion and assets.equity.leverage/);
});

test('the range of any fixed parameter ends where a free one meets its bound', async () => {
  const scenario = plain({ 'bondYield(1)': 0.05 }, { 'sdf.timePreference': [0, 0.04] });
  const { admissible } = await calibrate(scenario, { ranges: ['economy.meanLogGrowth', 'assets.equity.leverage'] });
  expect(admissible['economy.meanLogGrowth']).toEqual({ min: 0.005, max: 0.025 });
  expect(admissible['assets.equity.leverage'].max).toBeNull();
});

test('a target with no closed form is fitted on common random numbers', async () => {
  const power = {
    name: 'no-closed-forms',
    parameters: { timePreference: 0.05 },
    create: ({ timePreference }) => ({
      logIncrement(step, out) {
        for (let i = 0; i < step.size; i++) out[i] = -timePreference * step.dt - 3 * step.logGrowth[i];
      },
    }),
  };
  const scenario = {
    economy: { type: 'iid', meanLogGrowth: 0.02, volatility: 0.02, disasters: { probability: 0.02, sizes: 0.3 } },
    sdf: { type: power.name },
    simulation: { paths: 200, years: 20 },
  };
  const { results } = await simulate(scenario, { plugins: [power], set: { 'sdf.timePreference': 0.07 } });
  const observed = { 'sdf.mean': results['sdf.mean'].value };
  const output = await calibrate(
    { ...scenario, observed, calibration: { 'sdf.timePreference': [0.03, 0.2] } },
    { plugins: [power] },
  );
  const { se } = output.targets['sdf.mean'];
  expect(se).toBeGreaterThan(1e-3);
  expect(Math.abs(values(output)[0] - 0.07)).toBeLessThan(se / 100);
});

test('the noise of a simulated target does not put one with a closed form out of reach', () => {
  const known = { value: 0.05996, observed: 0.06, weight: 1, relativeError: -0.0007 };
  const drawn = { value: 0.105, se: 0.01, observed: 0.1, weight: 1, relativeError: 0.05 };
  expect(missedTargets({ known })).toEqual(['known']);
  expect(missedTargets({ known, drawn })).toEqual([]);
  expect(missedTargets({ known, drawn: { ...drawn, se: 0.001 } })).toEqual(['drawn']);
});

const COMMENTED = `# My economy
economy:
  type: iid   # yearly
  meanLogGrowth: 2%
  volatility: 0.020
  disasters: { probability: 1.7%, sizes: { file: law.csv } }
sdf:
  type: power
  Time_Preference: 1% # to be fitted
  riskAversion: 2
observed: { riskFreeRate: 0.06 }
calibration: { sdf.timePreference: [0, 0.2] }
`;

test('the fitted file differs from its source in the fitted value alone', async () => {
  save('size\n0.3\n', 'law.csv');
  const out = join(folder, 'fitted.yaml');
  const output = await calibrate(save(COMMENTED, 'my.yaml'), { out, ...quick });
  expect(readFileSync(out, 'utf8')).toBe(COMMENTED.replace('1% #', `${values(output)[0]} #`));
  await expect(calibrate(join(folder, 'my.yaml'), { out })).rejects.toThrow(/--force/);
});

test('the fitted file keeps comments, overrides and its table when written elsewhere', async () => {
  save('size\n0.3\n', 'law.csv');
  mkdirSync(join(folder, 'below'));
  const out = join(folder, 'below', 'fitted.yaml');
  const set = { 'assets.equity.leverage': 2, 'sdf.riskAversion': 3 };
  const output = await calibrate(save(COMMENTED, 'my.yaml'), { out, set, years: 30, ...quick });
  expect((await loadScenario(out)).scenario).toEqual(output.scenario);
  expect(readFileSync(out, 'utf8')).toMatch(/# My economy.*# yearly.*\.\.\/law\.csv.*# to be fitted/s);
});

const FREE = { 'sdf.riskAversion': [1, 5] };

test.each([
  [plain({ riskFreeRate: 0.05 }, {}), {}, /calibration: no parameter is free/],
  [plain({}, FREE), {}, /observed: there is nothing to fit/],
  [plain({ riskFreeRat: 0.05 }, FREE), {}, /observed.riskFreeRat: .*Did you mean riskFreeRate/],
  [plain({ riskFreeRate: 0.05 }, FREE), { weights: { riskFree: 2 } }, /--weight riskFree: is not in observed/],
  [plain({ riskFreeRate: 0.05 }, FREE), { grid: { 'sdf.eis': 1 } }, /--grid sdf.eis: is not in calibration/],
  [plain({ riskFreeRate: 0.05 }, FREE), { grid: { 'sdf.riskAversion': 1e-6 } }, /limit of 1,000,000/],
])('a faulty request is named (%#)', async (scenario, options, message) => {
  await expect(calibrate(scenario, options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('bounds that hold no solution give the condition that fails', async () => {
  const scenario = plain({ priceDividend: 30 }, { 'sdf.riskAversion': [0, 0.4] });
  await expect(calibrate(scenario, { grid: { 'sdf.riskAversion': 0.1 } })).rejects.toMatchObject({
    name: 'NoSolution',
    message: expect.stringMatching(/priceDividend.*infinite/),
  });
});
