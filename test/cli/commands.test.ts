import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { solve } from 'disaster-mc';
import { afterAll, expect, test } from 'vitest';
import { COMMANDS } from '#dist/cli/commands/index.js';

const MAIN = resolve('dist/cli/main.js');
const root = mkdtempSync(join(tmpdir(), 'commands-'));
afterAll(() => rmSync(root, { recursive: true }));

const newFolder = () => mkdtempSync(join(root, 'run-'));
const run = (line, cwd = root) =>
  spawnSync(process.execPath, [MAIN, ...line.replaceAll('"', '').split(' ')], { cwd, encoding: 'utf8' });

/** A command that needs a queue or other machines has examples that cannot run here. */
const SELF_CONTAINED = COMMANDS.filter(({ examples }) => !examples.some((line) => /redis:|[>*]/.test(line)));

test.each(SELF_CONTAINED)('the examples in the help of $name work', ({ examples }) => {
  const folder = newFolder();
  for (const example of examples) {
    const { status, stdout, stderr } = run(example, folder);
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/\w/);
    expect(stdout).not.toMatch(/NaN|undefined/);
  }
});

test('help shows the examples', () => {
  expect(run('solve --help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('disaster-mc solve wachter'),
  });
});

test('--json prints what the function returns, and warnings go to stderr', () => {
  const { stdout, stderr } = run('solve meyerheim-2025 --set sdf.type=power --set sdf.riskAversion=5/2 --json');
  const set = { 'sdf.type': 'power', 'sdf.riskAversion': 2.5 };
  expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify(solve('meyerheim-2025', { set }))));
  expect(stderr).toContain('warning: sdf: left out tailAversion');
});

test.each([
  ['solve wachter-2013 --pahts 3', 2, 'bad-input', 'Did you mean --paths?'],
  ['simulate wachter-2013 --columns prise', 2, 'bad-input', '--columns: '],
  ['solve wachter-2013 --set sdf.riskAversion=30', 3, 'no-solution', 'utility is infinite'],
])('%s exits with %i, an error as JSON and no stack trace', (line, exit, code, message) => {
  const { status, stdout, stderr } = run(`${line} --json`);
  expect(status).toBe(exit);
  expect(JSON.parse(stdout)).toEqual({ format: 1, error: { code, message: expect.stringContaining(message) } });
  expect(stderr).toMatch(/^error: [^\n]*\n$/);
});

test("control codes in a user's text never reach the terminal", () => {
  const title = 'a\u001b[2Jb\u009bc\u202ed';
  writeFileSync(join(root, 'title.json'), JSON.stringify({ ...solve('meyerheim-2025').scenario, title }));
  expect(run('solve title.json').stdout).toContain('a\\u001b[2Jb\\u009bc\\u202ed');
  expect(run(`solve title.json --at ${title}=1`).stderr).toContain('a\\u001b[2Jb');
});

test('a reader that leaves early causes no error', async () => {
  const child = spawn(process.execPath, [MAIN, 'show', '--schema']);
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([status, stderr.join('')]).toEqual([0, '']);
});

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM'])(
  '%s exits 130 and leaves no file',
  async (signal) => {
    const cwd = newFolder();
    const line = 'simulate wachter-2013 --paths 1e5 --workers 1 --out paths.csv.gz --json';
    const child = spawn(process.execPath, [MAIN, ...line.split(' ')], { cwd });
    await expect.poll(() => readdirSync(cwd).length, { timeout: 60_000 }).toBeGreaterThan(0);
    child.kill(signal);
    const [stdout, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
    expect([status, JSON.parse(stdout.join('')).error.code, readdirSync(cwd)]).toEqual([130, 'interrupted', []]);
  },
);

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM'])('%s ends a busy solve', async (signal) => {
  const create = "() => { writeSync(2, 'busy'); for (;;); }";
  const plugin = `import { writeSync } from 'node:fs'; export default { name: 'busy', parameters: {}, create: ${create} };`;
  writeFileSync(join(root, 'busy.mjs'), plugin);
  const line = 'solve meyerheim-2025 --plugin busy.mjs --set sdf.type=busy';
  const child = spawn(process.execPath, [MAIN, ...line.split(' ')], { cwd: root });
  await once(child.stderr, 'data');
  child.kill(signal);
  expect(await once(child, 'close')).toEqual([null, signal]);
});

test('help fits a narrow terminal, but for its examples', () => {
  const env = { ...process.env, COLUMNS: '50' };
  const { stdout } = spawnSync(process.execPath, [MAIN, 'simulate', '--help'], { env, encoding: 'utf8' });
  expect(stdout.split('Examples:')[0]).not.toMatch(/.{51}/);
});
