import { statSync } from 'node:fs';
import { runCommand, withScratchFile } from '../command.mjs';
import { pythonsWith } from '../installed.mjs';
import { benchPath, interleave, printTable, ratios, runJson, spread, verdict } from '../measure.mjs';

export const summary = 'the whole command simulate wachter-2013 --out, start-up and simulation included, beside pandas';

const YEARS = 60;
const FORMATS = [
  { ending: 'parquet', paths: 100_000, target: { atLeast: 1.5 } },
  { ending: 'arrow', paths: 100_000 },
  { ending: 'csv', paths: 100_000 },
  { ending: 'csv.gz', paths: 30_000 },
];
const PANDAS_PATHS = 30_000;

function write(file, paths, ...flags) {
  return runCommand([
    'simulate',
    'wachter-2013',
    '--paths',
    paths,
    '--years',
    YEARS,
    '--out',
    file,
    '--force',
    ...flags,
  ]);
}

async function formatRow({ ending, paths, target }, { rounds, scale }) {
  const count = Math.ceil(paths * scale);
  return withScratchFile(`paths.${ending}`, async (file) => {
    const [runs] = await interleave([() => write(file, count)], rounds);
    const speeds = runs.map(({ seconds }) => (count * YEARS) / seconds / 1e6);
    const bytes = statSync(file).size / (count * YEARS);
    return [ending, spread(speeds), bytes.toFixed(0), target ? verdict(speeds, target) : ''];
  });
}

async function pandasRow({ name, python }, { rounds, scale, cpu }) {
  return withScratchFile('paths.csv', async (file) => {
    const ours = () => write(file, Math.ceil(PANDAS_PATHS * scale), '--workers', 1);
    const theirs = () => runJson(python, [benchPath('peers/to_csv.py'), file]);
    const times = (await interleave([ours, theirs], rounds)).map((runs) =>
      runs.map((run) => run[cpu ? 'cpuSeconds' : 'seconds']),
    );
    const ratio = ratios(times[1], times[0]);
    return [`${name}, writing only, over our CSV on one thread`, spread(ratio), verdict(ratio, { atLeast: 2 })];
  });
}

export async function run(settings) {
  const rows = [['', 'million rows a second', 'bytes a row', '']];
  for (const format of FORMATS) rows.push(await formatRow(format, settings));
  printTable(rows);
  console.log();
  for (const peer of pythonsWith('pandas')) printTable([await pandasRow(peer, settings)]);
}
