import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { benchPath } from './measure.mjs';

/** Starts a disaster-mc command. `ended` gives its `stdout`, and the `seconds`, `cpuSeconds` and `megabytes` it took. */
export function startCommand(args) {
  const program = ['--import', new URL('report-usage.mjs', import.meta.url).href, benchPath('../dist/cli/main.js')];
  const child = spawn(process.execPath, [...program, ...args.map(String)], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const ended = Promise.all([once(child, 'exit'), ...child.stdio.slice(1).map(text)]).then(
    ([[status], stdout, stderr, usage]) => {
      if (status !== 0 && !child.killed) throw new Error(`disaster-mc ${args.join(' ')}: ${stderr.trim()}`);
      return { stdout, ...JSON.parse(usage) };
    },
  );
  return { child, ended };
}

export function runCommand(args) {
  return startCommand(args).ended;
}

/** Gives `use` the path of a file in a new folder, which is removed afterwards. */
export async function withScratchFile(name, use) {
  const folder = mkdtempSync(join(tmpdir(), 'disaster-mc-bench-'));
  try {
    return await use(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
