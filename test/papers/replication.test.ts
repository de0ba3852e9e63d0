import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, solve } from 'disaster-mc';
import { type PapersOutput, validate } from 'disaster-mc/validate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { papersPage } from '#dist/cli/format/papers-page.js';
import { layOut } from '#dist/cli/terminal/layout.js';

const validatePapers = (options) => validate(undefined, { ...options, papers: true });

let folder: string;
let output: PapersOutput;
const progress = [];

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'papers-'));
  output = await validatePapers({ out: join(folder, 'page.md'), onProgress: (done) => progress.push(done) });
}, 600_000);
afterAll(() => rm(folder, { recursive: true }));

const checksOf = (paper, place = /./) =>
  output.checks.filter((check) => check.paper.startsWith(paper) && place.test(check.place));
const verdictsOf = (checks) => new Set(checks.map(({ verdict }) => verdict));

describe('the papers', () => {
  test('no check fails, and each has a name of its own', () => {
    expect(output.checks.filter(({ passed }) => !passed)).toEqual([]);
    expect(output.passed).toBe(true);
    expect(new Set(output.checks.map(({ name }) => name)).size).toBe(output.checks.length);
  });

  test('every entry is compared or named as left out, and every verdict but a match has its reason', () => {
    const entries = output.papers.map(({ name, leftOut }) =>
      leftOut.reduce((n, o) => n + o.entries, checksOf(name).length),
    );
    expect(entries).toEqual([100, 253, 41, 91, 9]);
    for (const { name, verdict, reason } of output.checks) expect(Boolean(reason), name).toBe(verdict !== 'matches');
  });

  test("all 85 entries of Meyerheim's tables match to the digit", () => {
    expect(checksOf('meyerheim', /^Table/).map(({ verdict }) => verdict)).toEqual(Array(85).fill('matches'));
  });

  test("Dolmas's Tables 2 to 5 match to the digit, 8 to 11 to 0.02 points, and every best parameter is found", () => {
    expect(verdictsOf(checksOf('dolmas', /^Table [2-5]$/))).toEqual(new Set(['matches']));
    const later = checksOf('dolmas', /^Table (8|9|10.|11)$/);
    expect(Math.max(...later.map(({ value, printed }) => Math.abs(value - printed)))).toBeLessThan(0.02);
    const best = later.filter(({ quantity }) => quantity.startsWith('best'));
    expect(best).toHaveLength(46);
    for (const { value, printed } of best) expect(value).toBeCloseTo(Number(printed), 12);
  });

  test("Guasoni and Huberman's twelve wrong numbers are shown as errata", () => {
    const wrong = checksOf('guasoni').filter(({ verdict }) => verdict === 'erratum');
    expect(wrong.map(({ printed }) => printed).join(' ')).toBe(
      '1.05 4.72 0.55 12.43 25.25 0.48 1.69 24 12.2 0.99 4.85 0.26',
    );
  });

  test("Wachter's Table 2 stands beside ours, and is not called a match", () => {
    const table = checksOf('wachter', /^Table 2$/);
    expect(table.filter(({ value }) => value !== null)).toHaveLength(14);
    expect(verdictsOf(table)).toEqual(new Set(['needs-data', 'rounding']));
    expect(table[0].reason).toContain('list of disasters');
  });

  test('what the reasons say of other settings is true', () => {
    const value = (source, name, options) => solve(source, { ...options, results: [name] }).results[name].value;
    const misprinted = { set: { 'assets.equity.volatility': 0.0105 } };
    expect(value('guasoni-huberman-2015', 'priceDividend.mean', misprinted)).toBeCloseTo(27.07, 2);

    const power = { type: 'power', discountFactor: 0.97, riskAversion: 5 };
    const [deep, shallow] = [0.36, 0.02].map((sizes) =>
      value('dolmas-2015', 'equityReturn.mean', {
        set: { sdf: power, 'economy.disasters': { probability: 0.01, sizes } },
        sample: 'population',
      }),
    );
    expect(100 * (shallow - deep)).toBeCloseTo(2.26, 2);

    const halved = { 'economy.disasters.sizes.scaleToMean': 0.219 / 2, 'sdf.riskAversion': 6 };
    expect(() => solve('wachter-2013', { set: halved })).toThrow('utility is infinite');
  });
});

describe('the run', () => {
  test('docs/replication.md is current: if not, run the command at its top', async () => {
    const pages = [new URL('../../docs/replication.md', import.meta.url), join(folder, 'page.md')];
    const [kept, fresh] = await Promise.all(pages.map((page) => readFile(page, 'utf8')));
    // Another machine's exp and log may round our last digit the other way.
    const decimal = /\d+\.\d+/g;
    const [before, after] = [kept, fresh].map((text) => text.match(decimal));
    expect(kept.replaceAll('\r\n', '\n').replace(decimal, '#')).toBe(fresh.replace(decimal, '#'));
    const units = (number) => Number(number.replace('.', ''));
    expect(after.filter((number, i) => Math.abs(units(number) - units(before[i])) > 1)).toEqual([]);
  });

  test('progress rises to 1 in small steps', () => {
    const steps = progress.map((done, i) => done - (progress[i - 1] ?? 0));
    expect(Math.min(...steps)).toBeGreaterThan(0);
    expect(Math.max(...steps)).toBeLessThan(0.2);
    expect(progress.at(-1)).toBe(1);
  });

  test('the terminal shows every verdict within its width, and ends with the outcome', () => {
    const lines = layOut(papersPage(output), 80).split('\n');
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
    expect(lines.join('\n')).toMatch(/12\.2 \/ 4\.96 +erratum E\d +Section 2/);
    expect(lines.at(-1)).toBe(`None of ${output.checks.length} checks failed.`);
  });

  test('an interrupt stops it, and leaves no page', async () => {
    const controller = new AbortController();
    const heard = [];
    setTimeout(() => controller.abort(new Error('stop')), 20);
    const run = validatePapers({
      out: join(folder, 'no.md'),
      signal: controller.signal,
      onProgress: (x) => heard.push(x),
    });
    await expect(run).rejects.toThrow('stop');
    expect(heard).toEqual([]);
    expect(await readdir(folder)).toEqual(['page.md']);
  });

  test('a page that exists, one not named .md, or no workers, is refused before any work', async () => {
    const out = join(folder, 'mine.md');
    const onProgress = () => expect.unreachable();
    await writeFile(out, 'mine');
    await expect(validatePapers({ out, onProgress })).rejects.toThrow('--force');
    await expect(validatePapers({ out: join(folder, 'a.csv'), onProgress })).rejects.toThrow(InputError);
    await expect(validatePapers({ workers: 0, onProgress })).rejects.toThrow('--workers');
    expect(await readFile(out, 'utf8')).toBe('mine');
    await rm(out);
  });
});
