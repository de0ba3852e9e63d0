import { price, simulate } from 'disaster-mc/simulate';
import myPower from '../../examples/my-power.mjs';
import { interleave, printTable, ratios, spread, verdict } from '../measure.mjs';

export const summary = 'what variance reduction saves, and what a plug-in costs, on one thread';

const STRIPS = [
  ['meyerheim-2025', { 'assets.equity': { leverage: 3 } }, 4e6],
  ['wachter-2013', {}, 1e6],
];
const POWER = { timePreference: 0.06, riskAversion: 2 };

async function timed(work) {
  const start = performance.now();
  const output = await work();
  return { seconds: (performance.now() - start) / 1e3, output };
}

/** Runs each once untimed, for the compiler. */
async function compare(contenders, rounds) {
  for (const contender of contenders) await contender();
  const [first, second] = await interleave(contenders, rounds);
  return ratios(first, second);
}

/** The standard error falls with the root of the time, so time × se² is the cost of a given precision. */
function costOfPrecision(scenario, options) {
  return async () => {
    const { seconds, output } = await timed(() =>
      price(scenario, { claims: ['strips'], maturities: [10], workers: 1, ...options }),
    );
    return seconds * output.results['stripPrice(10)'].se ** 2;
  };
}

export async function run({ rounds, scale }) {
  const rows = [['', 'ratio of times', '']];
  const add = (label, ratio, target) => rows.push([label, spread(ratio), verdict(ratio, target)]);
  for (const [scenario, set, paths] of STRIPS) {
    const contenders = ['none', 'auto'].map((varianceReduction) =>
      costOfPrecision(scenario, { set, paths: Math.ceil(paths * scale), varianceReduction }),
    );
    add(`10-year strip of ${scenario}: none over auto, at one standard error`, await compare(contenders, rounds), {
      atLeast: 10,
    });
  }

  const yearly = { ...myPower, create: (parameters) => ({ ...myPower.create(parameters), anyStep: true }) };
  for (const [name, command, plugin, paths] of [
    ['price', price, myPower, 5e4],
    ['simulate and the fit of its prices', simulate, myPower, 1e6],
    ['the same, declaring anyStep', simulate, yearly, 1e6],
  ]) {
    const contenders = ['my-power', 'power'].map((type) => async () => {
      const options = { set: { sdf: { type, ...POWER } }, plugins: [plugin], paths: Math.ceil(paths * scale) };
      return (await timed(() => command('wachter-2013', { ...options, workers: 1 }))).seconds;
    });
    add(`plug-in over built-in power utility: ${name}`, await compare(contenders, rounds), { atMost: 1.5 });
  }
  printTable(rows);
}
