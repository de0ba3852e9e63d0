import { runCommand } from '../command.mjs';
import { interleave, printTable, spread, verdict } from '../measure.mjs';

export const summary = 'a 50 by 50 sweep with the exact solver, as a whole command on every core';

const MOST_SECONDS = 60;
const CASES = [
  ['every approximation', []],
  ['integration and log-linear', ['--only', 'integration,log-linear']],
];

/** The command's usage, once its output has shown that the exact solver answered at most points. */
async function sweep(side, flags) {
  const ranges = [`sdf.eis=0.6:2.5:${side}`, `sdf.riskAversion=1.5:3.2:${side}`].flatMap((range) => ['--vary', range]);
  const { stdout, ...usage } = await runCommand(['stress', 'tsai-wachter-2017', ...ranges, ...flags, '--json']);
  const { method, rows } = JSON.parse(stdout);
  const own = rows.filter((row) => row.approximation === 'integration' && row.quantity === 'priceDividend');
  const solved = own.filter(({ exact }) => exact !== null).length;
  if (method.name !== 'exact' || solved < side ** 2 / 2) throw new Error(`only ${solved} points were solved exactly`);
  return { ...usage, solved };
}

export async function run({ rounds, scale }) {
  const side = Math.max(2, Math.round(50 * Math.sqrt(scale)));
  const contenders = CASES.map((entry) => () => sweep(side, entry[1]));
  const rows = (await interleave(contenders, rounds)).map((runs, i) => {
    const seconds = runs.map((usage) => usage.seconds);
    const target = side === 50 ? verdict(seconds, { atMost: MOST_SECONDS }) : '';
    const cpu = spread(runs.map(({ cpuSeconds }) => cpuSeconds));
    return [CASES[i][0], `${runs[0].solved} of ${side ** 2}`, spread(seconds), cpu, target];
  });
  printTable([['', 'points solved', 'seconds', 'CPU seconds', ''], ...rows]);
}
