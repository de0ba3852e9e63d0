import { runCommand, withScratchFile } from '../command.mjs';
import { printTable, verdict } from '../measure.mjs';

export const summary = 'peak resident memory of simulate wachter-2013 on two threads, once each (needs 4 GB of disk)';

const CASES = [
  { paths: 1e5, atMost: 250 },
  { paths: 1e7, atMost: 250 },
  { paths: 1e5, out: 'paths.parquet', atMost: 300 },
  { paths: 1e6, out: 'paths.parquet', atMost: 300 },
  { paths: 1e5, out: 'paths.csv', atMost: 300 },
];

export async function run({ scale }) {
  const rows = [['paths of 60 years', 'written to', 'MB', '']];
  for (const { paths, out, atMost } of CASES) {
    const count = Math.ceil(paths * scale);
    const command = ['simulate', 'wachter-2013', '--paths', count, '--years', 60, '--workers', 2];
    const { megabytes } = await (out
      ? withScratchFile(out, (file) => runCommand([...command, '--out', file]))
      : runCommand(command));
    rows.push([count.toLocaleString('en-US'), out ?? '', megabytes.toFixed(0), verdict([megabytes], { atMost })]);
  }
  printTable(rows);
}
