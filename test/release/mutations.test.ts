import { InputError, list, NoSolution, show, solve } from 'disaster-mc';
import { price, simulate } from 'disaster-mc/simulate';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SAMPLES } from '#dist/src/sample.js';
import { numbersIn } from '#dist/src/scenario/fields.js';

const EXTREMES = [0, 1, -1, 1e-29, 1e-12, 1e-6, 0.5, 0.999999, 2, 50, 1e3, -1e3, 1e6, 1e14];
const FACTORS = [-1, 0.001, 0.1, 0.5, 2, 10, 100];

const COMMANDS = {
  solve: async (name, set) => solve(name, { set, maturities: [1] }),
  simulate: (name, set) => simulate(name, { set, paths: 20, years: 4, workers: 1 }),
  price: (name, set) => price(name, { set, paths: 40, maturities: [1, 2], strikes: [0.9], horizon: 4, workers: 1 }),
};

/** One to three of a scenario's parameters, each scaled or put at an extreme. */
function slipsIn(name) {
  const { economy, sdf, assets } = show(name).scenario;
  const slips = [...numbersIn({ economy, sdf, assets }, '')].flatMap(([field, value]) =>
    [...EXTREMES, ...FACTORS.map((factor) => factor * value)].map((slip) => [field, slip]),
  );
  return fc.noBias(fc.array(fc.constantFrom(...slips), { minLength: 1, maxLength: 3 })).map(Object.fromEntries);
}

/** Whether the command gave results. Anything but sound results or a named error fails the test. */
async function answers(command, name, set) {
  try {
    const output = await command(name, set);
    expect([...numbersIn(output, '', true)].filter(([, value]) => !Number.isFinite(value))).toEqual([]);
    expect(Object.entries(output.results).filter(([, { value, reason }]) => value === null && !reason)).toEqual([]);
    expect(JSON.stringify(output)).not.toContain('NaN');
    return true;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof NoSolution)) throw error;
    expect(error.message).not.toMatch(/NaN|\[object/);
    return false;
  }
}

test.each([
  ['guasoni-huberman-2015', { 'economy.disasters': { intensity: 1e14, sizes: 1e-20 } }],
  ['stochastic-mean', { 'economy.jumps.0.intensity.intensity': 1e14 }],
  ['wachter-2013', { 'economy.disasters.intensity': 1e14 }],
])('%s refuses jumps so frequent that a run would never end', (name, set) => {
  expect(() => solve(name, { set })).toThrow(/intensity: .*1,?000\b/);
});

test.each(['wachter-2013', 'self-exciting'])(
  '%s refuses to start paths where jumps are that frequent',
  async (name) => {
    await expect(price(name, { at: { intensity: 1e9 } })).rejects.toThrow('past the limit of 1000 a year');
  },
);

test.each(list().scenarios)('$name with wild parameters gives results or a named error', async ({ name }) => {
  const answered = new Set();
  const property = fc.asyncProperty(slipsIn(name), fc.constantFrom(...SAMPLES), async (slips, sample) => {
    for (const [command, run] of Object.entries(COMMANDS)) {
      if (await answers(run, name, { ...slips, 'simulation.sample': sample })) answered.add(command);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 5, endOnFailure: true });
  expect(answered).toEqual(new Set(Object.keys(COMMANDS)));
});
