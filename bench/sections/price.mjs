import { price, simulate } from 'disaster-mc/simulate';
import { benchPath, interleave, printTable, ratios, spread, verdict } from '../measure.mjs';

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
  const add = (label, ratio, target) => rows.push([label, spread(ratio), target ? verdict(ratio, target) : '']);
  for (const [scenario, set, paths] of STRIPS) {
    const contenders = ['none', 'auto'].map((varianceReduction) =>
      costOfPrecision(scenario, { set, paths: Math.ceil(paths * scale), varianceReduction }),
    );
    add(`10-year strip of ${scenario}: none over auto, at one standard error`, await compare(contenders, rounds), {
      atLeast: 10,
    });
  }

  const plugins = [benchPath('../examples/my-power.mjs')];
  for (const [name, command, paths, target] of [
    ['price', price, 5e4, { atMost: 1.5 }],
    ['simulate, with the fit of its prices', simulate, 1e6],
  ]) {
    const contenders = ['my-power', 'power'].map((type) => async () => {
      const options = { set: { sdf: { type, ...POWER } }, plugins, workers: 1, paths: Math.ceil(paths * scale) };
      return (await timed(() => command('wachter-2013', options))).seconds;
    });
    add(`plug-in over built-in power utility: ${name}`, await compare(contenders, rounds), target);
  }
  printTable(rows);
}
