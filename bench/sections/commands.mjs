import { spawnSync } from 'node:child_process';
import { list } from 'disaster-mc';
import { benchPath, interleave, printTable, ratios, spread, verdict } from '../measure.mjs';

export const summary = 'whole processes: start-up, solve and validate';

const CLI = benchPath('../dist/cli/main.js');
/** A short process is noisy, so it runs this many times a round. */
const REPEATS = 4;

/** Node reads extra certificates as it starts, which would slow bare node and flatter the ratios. */
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

function seconds(args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  if (status !== 0) throw new Error(`${args.join(' ')} exited with ${status}: ${stderr}`);
  return (performance.now() - start) / 1e3;
}

const command = (line) => () => seconds([CLI, ...line.split(' ')]);

export async function run({ rounds }) {
  const startUps = [
    ['--help', { atMost: 2 }],
    ['simulate wachter-2013 --paths 1000', { atMost: 8 }],
    ['simulate meyerheim-2025 --paths 1000', { atMost: 8 }],
  ];
  const contenders = [() => seconds(['-e', '0']), ...startUps.map(([line]) => command(line))];
  const [bare, ...started] = await interleave(contenders, REPEATS * rounds);
  const rows = [
    ['', 'seconds', 'over bare node', ''],
    ['node -e 0', spread(bare)],
    ...startUps.map(([line, target], i) => {
      const ratio = ratios(started[i], bare);
      return [line, spread(started[i]), spread(ratio), verdict(ratio, target)];
    }),
  ];

  const names = list().scenarios.map(({ name }) => name);
  for (const [line, atMost, repeats] of [
    ...names.map((name) => [`solve ${name}`, 0.5, rounds]),
    ...names.map((name) => [`validate ${name}`, 20, 1]),
    ['validate --papers', 30, 1],
  ]) {
    const [times] = await interleave([command(line)], repeats);
    rows.push([line, spread(times), '', `${verdict(times, { atMost })} s`]);
  }
  printTable(rows);
}
