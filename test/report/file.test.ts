import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS } from '#dist/cli/commands/index.js';
import { commandLine } from '#dist/cli/report/command-line.js';
import { toCsv, toLatex, toMarkdown } from '#dist/cli/report/exports.js';
import { reportHtml } from '#dist/cli/report/html.js';
import { workshop } from './reports.js';

const { folder, path, run, report } = workshop();
const ENDLESS = 'simulate wachter-2013 --paths 1e10';
const figuresOf = (html) => html.match(/<figure>.*?<\/figure>/gs);

test('every command that gives results takes --report and --force', () => {
  const takes = ({ flags }) =>
    ['--report <file>', '--force'].every((one) => flags.some(({ syntax }) => syntax === one));
  expect(COMMANDS.filter((spec) => !takes(spec)).map(({ name }) => name)).toEqual(['list', 'show', 'worker']);
});

test.each([
  ['--report taken.html', 'Add --force'],
  ['--report nowhere/r.html', 'does not exist'],
  ['--report my.yaml --force', 'end its name in .html'],
  ['--report r.html --shard 1/2', 'Give --report to merge'],
])('%s is refused before the work starts', async (flags, cure) => {
  writeFileSync(path('taken.html'), 'mine');
  expect(await run(`${ENDLESS} ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(cure) });
  expect(readFileSync(path('taken.html'), 'utf8')).toBe('mine');
});

test('a run that fails leaves no report', async () => {
  expect((await run('solve wachter-2013 --set sdf.riskAversion=30 --report failed.html')).status).toBe(3);
  expect(readdirSync(folder).filter((name) => name.includes('failed'))).toEqual([]);
});

test("a report's own command makes the same bytes, and merged shards give the same figures", async () => {
  const line = 'simulate meyerheim-2025 --paths 600 --years 10';
  const first = await report(`${line} --workers 2`, 'again.html');
  const [, command] = /<pre>disaster-mc (.*?)<\/pre>/.exec(first);
  writeFileSync(path('again.html'), '');
  expect(JSON.parse((await run(`${command} --force --json`)).stdout).command).toBe('simulate');
  expect(readFileSync(path('again.html'), 'utf8')).toBe(first);

  for (const i of [1, 2]) writeFileSync(path(`${i}.json`), (await run(`${line} --shard ${i}/2`)).stdout);
  expect(figuresOf(await report('merge 1.json 2.json', 'merged.html'))).toEqual(figuresOf(first));
});

test("the command is quoted for a shell, and holds no queue's password", () => {
  const spec = COMMANDS.find(({ name }) => name === 'price');
  const flags = { queue: 'redis://me:secret@host', set: ["title=it's $HOME", 'sdf.eis=2'], varianceReduction: 'none' };
  expect(commandLine(spec, ['my file.yaml'], flags)).toBe(
    "disaster-mc price 'my file.yaml' --variance-reduction none --set 'title=it'\\''s $HOME' --set sdf.eis=2",
  );
});

test('a report stays under 3 MB however much it is given, and says what it left out', async () => {
  const rows = Array.from({ length: 30_000 }, (_, i) => [`row ${i}`, 'x'.repeat(30)]);
  const series = [{ name: 'a', colour: 'blue', mark: 'points', points: [{ x: 1, y: 1 }] }];
  const plot = { title: 'Plot', caption: '', x: { title: 'x' }, y: { title: 'y' }, series, data: rows };
  const html = await reportHtml({
    page: { headings: ['Large'], tables: new Array(30).fill({ head: ['Table', 'x'], rows }), notes: rows.flat() },
    warnings: rows.flat(),
    sections: [{ title: 'Figures', figures: [plot, plot, plot] }],
    command: 'disaster-mc',
    scenario: 'x'.repeat(5e6),
  });
  expect(Buffer.byteLength(html)).toBeLessThan(3e6);
  expect(figuresOf(html)).toHaveLength(1);
  for (const words of ['this one is full', 'first 400 of 30,000 rows', 'no room for the table', 'too long to stand']) {
    expect(html).toContain(words);
  }
});

test('saved text is inert, and saved numbers stay numbers', () => {
  const data = [['=1+1', ' @a', '-x', '\t+1', 'a,b', -1.5, null, Number.NaN]];
  expect(toCsv({ data })).toBe(`'=1+1,' @a,'-x,' +1,"a,b",-1.5,,\n`);
  const table = { head: ['R²', 'a|b'], rows: [['[1] x_y', '-7.1% ± 0.1']] };
  expect(toLatex(table)).toContain('R$^2$ & a\\textbar{}b \\\\\n\\midrule\n{[}1{]} x\\_y & $-$7.1\\% $\\pm$ 0.1 \\\\');
  expect(toLatex({ head: ['α, θ, σ, ω'], rows: [] })).toContain('$\\alpha$, $\\theta$, $\\sigma$, $\\omega$');
  expect(toMarkdown(table)).toBe('| R² | a\\|b |\n| :-- | --: |\n| \\[1\\] x\\_y | -7.1% ± 0.1 |\n');
});
