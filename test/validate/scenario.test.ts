import { validate } from 'disaster-mc/validate';
import { expect, test } from 'vitest';
import { bandFor, judge } from '#dist/validate/check.js';

const named = ({ checks }, name) => checks.find((check) => check.name === name);
const failures = ({ checks }) => checks.filter(({ verdict }) => verdict === 'failed');

test('the band shares the false-alarm rate among the checks', async () => {
  expect(bandFor(1, 0.05)).toBeCloseTo(1.959964, 6);
  expect(bandFor(100, 0.001)).toBeCloseTo(4.417173, 6);
  const output = await validate('meyerheim-2025', { paths: 2000 });
  expect(output.tests).toBe(output.checks.filter(({ se }) => se > 0).length);
  expect(output.band).toBe(bandFor(output.tests, output.falseAlarmRate));
});

test('a miss fails, unless its standard error is in doubt or its closed form is an approximation', () => {
  const finding = { name: 'x', group: 'moments', value: 1.1, closedForm: 1, se: 0.001, allowance: 0, resolution: 0.05 };
  const verdict = (changes) => judge({ ...finding, ...changes }, 4, 1000).verdict;
  expect(verdict({})).toBe('failed');
  expect(verdict({ value: 1.003 })).toBe('passed');
  expect(verdict({ value: Number.NaN, doubt: { reason: 'few' } })).toBe('failed');
  expect(verdict({ doubt: { reason: 'few' } })).toBe('inconclusive');
  expect(verdict({ approximation: 'a guess' })).toBe('inconclusive');
  expect(judge({ ...finding, se: 0.1 }, 4, 1000)).toMatchObject({
    passed: false,
    detectable: 0.5,
    pathsNeeded: 100_000,
  });
});

test('a check that is too noisy does not pass, and passes with the paths that it asks for', async () => {
  const name = 'consumptionGrowth.mean';
  const few = await validate('meyerheim-2025', { paths: 200 });
  expect(few.passed).toBe(true);
  expect(named(few, name)).toMatchObject({ passed: false, verdict: 'inconclusive' });
  const paths = Math.round(1.3 * named(few, name).pathsNeeded);
  expect(paths).toBeLessThan(5000);
  expect(named(await validate('meyerheim-2025', { paths }), name).verdict).toBe('passed');
});

test('threads change no check, and progress only rises', async () => {
  const seen = [];
  const options = { paths: 16_000, years: 4, set: { 'simulation.stepsPerYear': 48 } };
  const alone = await validate('wachter-2013', { ...options, workers: 1, onProgress: (done) => seen.push(done) });
  expect(await validate('wachter-2013', { ...options, workers: 2 })).toEqual(alone);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toBe(1);
});

test('an interrupt stops it', async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('stopped'));
  await expect(validate('dolmas-2015', { signal: controller.signal, onProgress, workers: 1 })).rejects.toThrow(
    'stopped',
  );
});

test('the error of an approximate method is reported, and the simulator is not blamed for it', async () => {
  const output = await validate('wachter-2013', { method: 'log-linear', paths: 2000, years: 10, workers: 1 });
  expect(failures(output)).toEqual([]);
  expect(named(output, 'priceDividend is the sum of the strips').reason).toMatch(/log-linear approximation/);
  expect(named(output, 'stripPrice(10)').verdict).toBe('passed');
});

test('halving the step tells its bias from a fault', async () => {
  const intensity = { mean: 0.5, reversion: 2, volatility: 1 };
  const scenario = {
    economy: { type: 'jump-diffusion', drift: 0.02, volatility: 0.02, disasters: { intensity, sizes: 0.01 } },
    sdf: { type: 'power', timePreference: 0.04, riskAversion: 2 },
    simulation: { paths: 3000, years: 10, stepsPerYear: 1 },
  };
  const { reason, value, halfStep, closedForm } = named(
    await validate(scenario, { workers: 1 }),
    'billReturn.autocorrelation',
  );
  expect(reason).toMatch(/the time step biases it/);
  expect(Math.abs(halfStep.value - closedForm)).toBeLessThan(Math.abs(value - closedForm) / 2);
});

test('a plug-in with no closed forms is held to the Euler equations of its fitted prices', async () => {
  const set = { sdf: { type: 'my-power' } };
  const output = await validate('mehra-prescott-1985', {
    set,
    plugins: ['examples/my-power.mjs'],
    paths: 3000,
    workers: 1,
  });
  expect(failures(output)).toEqual([]);
  expect(named(output, 'bill × state').verdict).toBe('passed');
  expect(named(output, 'paths that change with their block').verdict).toBe('passed');
});

test('it takes one kind of validation, and refuses options that it would ignore', async () => {
  await expect(validate(undefined, {})).rejects.toThrow(/just one of/);
  await expect(validate('wachter-2013', { random: 3 })).rejects.toThrow(/just one of/);
  await expect(validate(undefined, { random: 3, paths: 10 })).rejects.toThrow(/--paths has no meaning/);
  await expect(validate(undefined, { papers: true, seed: 2 })).rejects.toThrow(/--seed has no meaning/);
  await expect(validate('wachter-2013', { out: 'x.md' })).rejects.toThrow(/--out has no meaning/);
  await expect(validate(undefined, { random: 0.5 })).rejects.toThrow(/whole number/);
});
