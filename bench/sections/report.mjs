import { statSync } from 'node:fs';
import { runCommand, withScratchFile } from '../command.mjs';
import { interleave, printTable, spread, verdict } from '../measure.mjs';

export const summary = 'the size of a report at few and many paths and for a large sweep, and the time that it adds';

const TARGET = { atMost: 3 };

function commands(scale) {
  const simulate = (paths, ...flags) => ['simulate', 'wachter-2013', '--paths', Math.ceil(paths * scale), ...flags];
  const side = Math.max(2, Math.ceil(100 * Math.sqrt(scale)));
  const sweep = ['--vary', `sdf.tailAversion=0:10:${side}`, '--vary', `economy.disasters.sizes=0.01:0.6:${side}`];
  return [
    simulate(1e3),
    simulate(1e5),
    simulate(1e7),
    simulate(1e4, '--years', 1000, '--all'),
    ['solve', 'tsai-wachter-2017'],
    ['stress', 'meyerheim-2025', ...sweep],
  ];
}

function commandRow(args, { rounds, cpu }) {
  return withScratchFile('report.html', async (file) => {
    const contenders = [args, [...args, '--report', file, '--force']].map((line) => () => runCommand(line));
    const [bare, drawn] = (await interleave(contenders, rounds)).map((runs) =>
      runs.map((run) => run[cpu ? 'cpuSeconds' : 'seconds']),
    );
    const megabytes = statSync(file).size / 1e6;
    const added = drawn.map((seconds, round) => seconds - bare[round]);
    return [args.join(' '), spread(added), megabytes.toFixed(2), verdict([megabytes], TARGET)];
  });
}

export async function run(settings) {
  const rows = [['', 'seconds added', 'MB', '']];
  for (const args of commands(settings.scale)) rows.push(await commandRow(args, settings));
  printTable(rows);
}
