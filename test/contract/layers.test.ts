import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** A folder may import from itself and from those before it. `src` stands for the files directly in it. */
const LAYERS = [
  'src',
  'src/kernel',
  'src/numerics',
  'src/disasters',
  'src/economies',
  'src/assets',
  'src/sdfs',
  'src/paths',
  'src/scenario',
  'src/index.ts',
  'files',
  'simulate',
  'calibrate',
  'validate',
  'cli',
];

/** These load in a browser, and read no file. */
const PURE_PACKAGES = ['fastest-levenshtein', 'seedrandom', 'yaml', 'zod'];

const STATEMENT = /^(?:import|export)\s+(type\s)?[^;'"]*?from\s+'([^']+)'|^import\s+'([^']+)'|\bimport\('([^']+)'\)/gm;

const sources = LAYERS.filter((layer) => !layer.includes('/'))
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => `${root}/${name}`.replaceAll('\\', '/')))
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.generated.ts'))
  .map((file) => ({ file, text: readFileSync(file, 'utf8') }));

const imports = sources.flatMap(({ file, text }) =>
  [...text.matchAll(STATEMENT)].map(([, typeOnly, ...names]) => {
    const name = names.find(Boolean);
    const isOurs = name.startsWith('.');
    const target = isOurs ? posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts') : name;
    return { file, target, isOurs, typeOnly: Boolean(typeOnly) };
  }),
);

const layerOf = (file) => LAYERS.findLastIndex((layer) => file === layer || file.startsWith(`${layer}/`));
const describeAll = (found) => found.map(({ file, target }) => `${file} imports ${target}`);
const inSrc = ({ file }) => file.startsWith('src/');

test('the scan sees the imports of every layer', () => {
  expect(new Set(imports.map(({ file }) => LAYERS[layerOf(file)]))).toEqual(new Set(LAYERS));
});

test('imports point up the layers', () => {
  // Inside src a type may name a later layer's, as `Model` does. It leaves no import in the built code.
  const downward = imports
    .filter(({ isOurs, typeOnly, target }) => isOurs && !(typeOnly && target.startsWith('src/')))
    .filter(({ file, target }) => layerOf(target) > layerOf(file) && !target.endsWith('.generated.ts'));
  expect(describeAll(downward)).toEqual([]);
});

test('the models import no package that needs Node', () => {
  const packages = imports.filter(inSrc).filter(({ isOurs }) => !isOurs);
  expect(describeAll(packages.filter(({ target }) => !PURE_PACKAGES.includes(target.split('/')[0])))).toEqual([]);
});

test('the models do no I/O, and read no clock and no unseeded generator', () => {
  const impure = /\b(process|console|Buffer|performance)\.\w|\b(fetch|require|Date|Math\.random)\(|\bDate\.now\b/;
  const found = sources.filter(inSrc).filter(({ text }) => impure.test(text));
  expect(found.map(({ file }) => file)).toEqual([]);
});

test('a simulator imports no SDF, and no closed form of a moment', () => {
  const simulators = imports.filter(({ file }) => /^src\/economies\/[^/]+\/simulator\.ts$/.test(file));
  const theory = simulators.filter(({ target }) => /\/sdfs\/|\/(moments|series|[\w-]+-law)\.ts$/.test(target));
  expect(simulators.length).toBeGreaterThan(0);
  expect(describeAll(theory)).toEqual([]);
});
