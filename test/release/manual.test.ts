/**
 * Each page runs from top to bottom in an empty folder: a block with a title is saved as that file, and `sh` and `js`
 * blocks are run. A `bash` block is for what cannot run here, such as a cluster's job.
 */
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { COMMANDS } from '#dist/cli/commands/index.js';
import { scratch } from '../files/scratch.js';
import { anchorsOf, blocksOf, linksOf, PAGES, wordsOf } from './markdown.js';

const PROGRAMS = { 'disaster-mc': [resolve('dist/cli/main.js')], node: [] };

// The package and its dependencies, where npm would put them.
const { folder: project } = scratch();
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
for (const name of ['disaster-mc', ...Object.keys(dependencies)]) {
  const link = join(project, 'node_modules', name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(name in dependencies ? resolve('node_modules', name) : resolve(), link, 'junction');
}

async function node(cwd, words) {
  const { stdout } = await promisify(execFile)(process.execPath, words, { cwd, maxBuffer: 1e8 });
  // A sentence may say "are NaN" or "is undefined", and a value may not.
  expect(stdout, words.join(' ')).not.toMatch(/(?<!\b(is|are) )\b(NaN|undefined)\b/);
  return stdout;
}

async function runCommand(cwd, line) {
  const [program, ...words] = wordsOf(line);
  expect(Object.keys(PROGRAMS), line).toContain(program);
  const [, file] = words.at(-2) === '>' ? words.splice(-2) : [];
  const printed = await node(cwd, [...PROGRAMS[program], ...words]);
  if (file) writeFileSync(join(cwd, file), printed);
  return printed;
}

const linesOf = (text) => text.split('\n').filter((line) => !/^\s*(#|$)/.test(line));
const isRun = ({ language, title }) => !title && (language === 'sh' || language === 'js');

test.concurrent.for(PAGES.filter((page) => blocksOf(page).some(isRun)))(
  'the commands and snippets of %s run as written',
  { timeout: 300_000 },
  async (page) => {
    const cwd = mkdtempSync(join(project, 'page-'));
    for (const { language, title, text } of blocksOf(page)) {
      if (title) writeFileSync(join(cwd, title), text);
      else if (language === 'sh') for (const line of linesOf(text)) await runCommand(cwd, line);
      else if (language === 'js') {
        writeFileSync(join(cwd, 'snippet.mjs'), text);
        await node(cwd, ['snippet.mjs']);
      }
    }
  },
);

test('a command that cannot run here still names only flags that exist', () => {
  const texts = PAGES.flatMap(blocksOf).flatMap(({ language, text }) => (language === 'bash' ? [text] : []));
  const lines = [...texts, readFileSync('examples/shards.slurm', 'utf8')].flatMap((text) =>
    linesOf(text.replaceAll('\\\n', '')),
  );
  const uses = lines.flatMap((line) => [...line.matchAll(/disaster-mc (\w+)([^#]*)/g)]);
  expect(uses.length).toBeGreaterThan(5);
  for (const [line, name, rest] of uses) {
    const flags = COMMANDS.find((command) => command.name === name)?.flags.map(({ syntax }) => syntax.split(' ')[0]);
    expect(flags, line).toBeDefined();
    for (const flag of rest.match(/--[\w-]+/g) ?? []) expect([...flags, '--json', '--help'], line).toContain(flag);
  }
});

test('a file that a page copies from examples/ is the same as the original', () => {
  const copies = PAGES.flatMap(blocksOf).filter(({ title }) => title && existsSync(join('examples', title)));
  expect(copies.length).toBeGreaterThan(2);
  for (const { title, text } of copies) expect(text, title).toBe(readFileSync(join('examples', title), 'utf8'));
});

test('every link leads to a file, and every anchor to a heading', () => {
  const links = PAGES.flatMap((page) => linksOf(page).map((link) => ({ page, link })));
  const broken = links.filter(({ page, link }) => {
    const [file, anchor] = decodeURI(link).split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(20);
  expect(broken).toEqual([]);
});

test('the README lists every page of the manual', () => {
  const linked = linksOf('README.md').map((link) => join(link.split('#')[0]));
  expect(PAGES.filter((page) => page.startsWith('docs') && !linked.includes(page))).toEqual([]);
});

test("the README's table is part of what its first command prints", async () => {
  const [commands, table] = blocksOf('README.md');
  const printed = await runCommand(project, commands.text.match(/disaster-mc .*/)[0]);
  const squeezed = (text) => linesOf(text).map((line) => line.trim().replace(/ +/g, ' '));
  expect(squeezed(printed)).toEqual(expect.arrayContaining(squeezed(table.text)));
});
