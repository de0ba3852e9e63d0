import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { show } from 'disaster-mc';
import { simulate } from 'disaster-mc/simulate';
import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { loadModel, loadScenario } from '#dist/simulate/load.js';
import { loadPlugins } from '#dist/simulate/plugins.js';
import { printScenario } from '#dist/src/scenario/print.js';

const folder = mkdtempSync(join(tmpdir(), 'mes données '));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const wachter = (set) => show('wachter-2013', { set }).scenario;

test('a file in UTF-16, under a path with spaces and accents, equals the clean one', async () => {
  const path = saved('été 1.yaml', Buffer.from(`\ufeff${printScenario(wachter())}`, 'utf16le'));
  expect((await loadScenario(path)).scenario).toEqual(wachter());
});

test('a title in a Western code page is read, and one in another gets a warning', async () => {
  const load = (title, encoding) =>
    loadScenario(saved('old.yaml', iconv.encode(printScenario(wachter({ title })), encoding)));
  expect(await load('Désastres créés', 'win1252')).toMatchObject({
    scenario: { title: 'Désastres créés' },
    warnings: [],
  });
  expect(String((await load('Катастрофы', 'win1251')).warnings)).toContain('save it as UTF-8');
});

test('a table of sizes is found beside the scenario, and its values replace its name', async () => {
  mkdirSync(join(folder, 'tables'));
  saved('tables/sizes.csv', 'size,weight\n0.1,3\n0.4,1\n');
  const naming = (file) => printScenario(wachter({ 'economy.disasters.sizes': { file, atLeast: 0.05 } }));
  const { model } = await loadModel(saved('sizes.yaml', naming('tables/sizes.csv')));
  expect(model.scenario.economy.disasters.sizes).toEqual({ values: [0.1, 0.4], weights: [3, 1], atLeast: 0.05 });
  await expect(loadModel(saved('lost.yaml', naming('lost.csv')))).rejects.toThrow(
    /lost.yaml:\d+: economy.disasters.sizes.file: .*lost.csv: there is no such file/,
  );
});

test.each(['paths.csv', 'paths.parquet'])('the dataset %s is a scenario', async (name) => {
  const out = join(folder, name);
  const { scenario } = await simulate('meyerheim-2025', { paths: 3, years: 2, seed: 'x', out, workers: 1 });
  expect((await loadScenario(out)).scenario).toEqual(scenario);
});

test('a name that is neither a file nor bundled gets the nearest', async () => {
  await expect(loadScenario('wachter')).rejects.toThrow('Did you mean wachter-2013?');
});

test.each([
  ['missing.mjs', undefined, 'there is no such plug-in file'],
  ['throws.mjs', 'throw new Error("no luck")', 'the plug-in failed to load: no luck'],
  ['named.mjs', 'export const name = "x"', 'the plug-in has no default export'],
  ['partial.mjs', 'export default { name: "x" }', 'the plug-in has no function create'],
  ['bundle.mjs', 'export default { sdfs: [{ create() {} }] }', 'the plug-in lists a part that has no name'],
])('the faulty plug-in %s is named', async (name, code, message) => {
  const path = code === undefined ? join(folder, name) : saved(name, code);
  await expect(loadPlugins([path])).rejects.toThrow(`${path}: ${message}`);
});

test('a plug-in whose create throws is named', async () => {
  const plugins = [{ name: 'mine', parameters: {}, create: () => null.x }];
  await expect(loadModel('wachter-2013', { plugins, set: { 'sdf.type': 'mine' } })).rejects.toThrow(
    'the plug-in mine failed in create',
  );
});

test('no scenario can cause code to be loaded', async () => {
  const mark = join(folder, 'ran');
  const code = saved('code.mjs', `import fs from 'node:fs'; fs.writeFileSync(${JSON.stringify(mark)}, '')`);
  const scenarios = [code, { ...wachter(), plugins: [code] }, { ...wachter(), sdf: { type: code } }];
  for (const source of scenarios) await expect(loadModel(source)).rejects.toMatchObject({ code: 'bad-input' });
  expect(existsSync(mark)).toBe(false);
});
