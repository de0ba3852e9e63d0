import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';

/** The path of a file, from this folder. */
export function benchPath(file) {
  return fileURLToPath(new URL(file, import.meta.url));
}

/** Runs a program to its end, and returns the JSON that it prints. */
export function runJson(program, args, input) {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: '1' };
  const options = { input: input && JSON.stringify(input), env, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')}: ${stderr?.trim() || error?.message}`);
  return JSON.parse(stdout);
}

/**
 * Calls each function once a round, and returns the list of each one's values. The order turns from round to round,
 * so that a drift in the machine's speed falls on all alike.
 */
export async function interleave(contenders, rounds) {
  const values = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const i = (turn + round) % contenders.length;
      values[i].push(await contenders[i]());
    }
  }
  return values;
}

/** Round by round. */
export function ratios(numerators, denominators) {
  return numerators.map((value, round) => value / denominators[round]);
}

/** The median, with the range. */
export function spread(values) {
  const digits = (value) => (value < 1000 ? value.toPrecision(3) : value.toFixed(0));
  return `${digits(median(values))} [${digits(Math.min(...values))}, ${digits(Math.max(...values))}]`;
}

/** Whether the median meets a target, given as { atLeast } or { atMost }. */
export function verdict(values, { atLeast = -Infinity, atMost = Infinity }) {
  const met = median(values) >= atLeast && median(values) <= atMost;
  return `${met ? 'meets' : 'MISSES'} ${Number.isFinite(atLeast) ? `≥ ${atLeast}` : `≤ ${atMost}`}`;
}

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => (row[column] ?? '').length)));
  for (const row of rows)
    console.log(`  ${row.map((cell, column) => cell.padEnd(widths[column])).join('   ')}`.trimEnd());
}
