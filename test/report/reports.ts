import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect } from 'vitest';

const MAIN = resolve('dist/cli/main.js');

/** A name that is at once HTML, a Vega expression, LaTeX and a spreadsheet formula. */
export const HOSTILE = `=1+1 </script><img src=x onerror="alert(1)"> '+datum.x+' \\input{a} 5% & $_`;

/** A folder that lasts as long as the test file, and the command line run inside it. */
export function workshop() {
  const folder = mkdtempSync(join(tmpdir(), 'report-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  const run = (line) =>
    new Promise((done) => {
      const args = Array.isArray(line) ? line : line.split(' ');
      execFile(process.execPath, [MAIN, ...args], { cwd: folder }, (error, stdout, stderr) =>
        done({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
  const report = async (line, name) => {
    const { status, stderr } = await run(`${line} --report ${name}`);
    expect(status, stderr).toBe(0);
    expect(stderr.replace(/^warning: .*\n/gm, '')).toBe('');
    return readFileSync(path(name), 'utf8');
  };
  return { folder, path, run, report };
}

/** A chain whose title and first state are hostile, and whose second is a key of every object. */
export const HOSTILE_SCENARIO = {
  version: 1,
  title: HOSTILE,
  economy: {
    type: 'chain',
    states: [
      { name: HOSTILE, growth: -0.018 },
      { name: 'constructor', growth: 0.054 },
    ],
    transitions: [
      [0.43, 0.57],
      [0.57, 0.43],
    ],
  },
  sdf: { type: 'power', timePreference: 0.03, riskAversion: 2 },
};
