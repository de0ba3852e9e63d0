import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { list, show, solve } from 'disaster-mc';
import { calibrate, estimate } from 'disaster-mc/calibrate';
import { merge, price, simulate } from 'disaster-mc/simulate';
import { stress, validate } from 'disaster-mc/validate';
import { COMMANDS } from '#dist/cli/commands/index.js';
import { meyerheim } from '#dist/validate/papers/meyerheim.js';
import { checkPaper } from '#dist/validate/papers/papers.js';

import myPower from '../../examples/my-power.mjs';

/** The released surface, as lists of names under headings such as "flags of solve". */
export const PINNED = new URL('./surface.json', import.meta.url);

const ROOT = new URL('../../', import.meta.url);

/** Maps whose keys are the names of results, states or parameters, and not fields. */
const KEYED = /(^|\.)(results|targets|admissible|at|parameters|columns)$/;

/** Fields whose insides are pinned by the fixtures, or are private to one version. */
const OPAQUE = /(^|\.)(scenario|input|subtrees)$/;

async function exportsOf() {
  const { exports } = JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8'));
  const surface = {};
  for (const [entry, file] of Object.entries(exports).filter(([, file]) => file.endsWith('.js'))) {
    const name = `disaster-mc${entry.slice(1)}`;
    const values = Object.keys(await import(name));
    const declarations = readFileSync(new URL(file.replace(/\.js$/, '.d.ts'), ROOT), 'utf8');
    const declared = [...declarations.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, names]) =>
      names.match(/\w+(?=\s*(,|$))/g),
    );
    surface[`exports of ${name}`] = values;
    surface[`types of ${name}`] = declared.filter((type) => !values.includes(type));
  }
  return surface;
}

function flagsOf() {
  const commands = COMMANDS.map(({ name, flags }) => [
    `flags of ${name}`,
    flags.map(({ syntax }) => syntax.split(' ')[0]),
  ]);
  return { commands: COMMANDS.map(({ name }) => name), ...Object.fromEntries(commands) };
}

/** The dotted path of every field, with `*` for any name and `[]` for any entry. */
function fieldsIn(value, path = '') {
  if (Array.isArray(value) && !OPAQUE.test(path)) {
    return value.length > 0 ? value.flatMap((entry) => fieldsIn(entry, `${path}[]`)) : [];
  }
  if (typeof value !== 'object' || value === null || OPAQUE.test(path)) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const below = [path, KEYED.test(path) ? '*' : key].filter(Boolean).join('.');
    return inner === undefined ? [] : [below, ...fieldsIn(inner, below)];
  });
}

const headerOf = (file) => readFileSync(file, 'utf8').split('\n')[0].split(',');

async function outputsOf(folder) {
  const panel = join(folder, 'panel.csv');
  const events = join(folder, 'events.csv');
  const few = { paths: 200, years: 10 };
  const shard = await simulate('dolmas-2015', { ...few, shard: '1/1' });
  const outputs = {
    list: list(),
    show: show('dolmas-2015'),
    solve: solve('dolmas-2015', { maturities: [0.5, 1] }),
    simulate: await simulate('dolmas-2015', { ...few, sample: 'disasters-off' }),
    'simulate --shard': shard,
    merge: await merge([shard]),
    price: await price('dolmas-2015', { paths: 1000, maturities: [0.5, 1], strikes: [1] }),
    'simulate --plugin': await simulate('meyerheim-2025', {
      ...few,
      plugins: [myPower],
      set: { 'sdf.type': 'my-power' },
    }),
    'calibrate --grid': await calibrate('dolmas-2015', {
      set: { calibration: { 'sdf.riskAversion': [0, 1] } },
      grid: { 'sdf.riskAversion': 1 },
    }),
    calibrate: await calibrate('meyerheim-2025', { ranges: ['sdf.riskAversion'] }),
    validate: await validate('dolmas-2015', few),
    'validate --random': await validate(undefined, { random: 1 }),
    stress: await stress('meyerheim-2025', { vary: ['sdf.riskAversion=1:10:3'] }),
    'stress on a chain': await stress('dolmas-2015', { ...few, vary: ['sdf.riskAversion=2:20:2', 'state=0:1:2'] }),
  };
  await simulate('meyerheim-2025', { paths: 100, columns: ['consumption'], out: panel, events });
  outputs.estimate = await estimate(panel);
  return {
    ...Object.fromEntries(Object.entries(outputs).map(([name, output]) => [`fields of ${name}`, fieldsIn(output)])),
    "fields of a dataset's metadata": fieldsIn(JSON.parse(readFileSync(`${panel}.json`, 'utf8'))),
    // All five papers would take many seconds.
    'fields of a check of validate --papers': fieldsIn(await checkPaper(meyerheim)),
    'columns of events': headerOf(events),
    'results of estimate': Object.keys(outputs.estimate.results),
    'results of price': Object.keys(outputs.price.results),
  };
}

async function scenariosOf(folder) {
  const { scenarios, economies, sdfs, sizes } = list();
  const bundled = Object.entries({ scenarios, economies, sdfs, sizes });
  const surface = Object.fromEntries(bundled.map(([kind, all]) => [`bundled ${kind}`, all.map(({ name }) => name)]));
  for (const { name } of scenarios) {
    const out = join(folder, `${name}.csv`);
    const simulated = await simulate(name, { paths: 10, years: 11, out });
    surface[`results of solve ${name}`] = Object.keys(solve(name, { maturities: [1] }).results);
    surface[`results of simulate ${name}`] = Object.keys(simulated.results);
    surface[`columns of ${name}`] = headerOf(out);
  }
  return surface;
}

/** What the built package offers, in the form of surface.json. */
export async function currentSurface() {
  const folder = mkdtempSync(join(tmpdir(), 'surface-'));
  try {
    const parts = [await exportsOf(), flagsOf(), await outputsOf(folder), await scenariosOf(folder)];
    const lists = Object.entries(Object.assign({}, ...parts));
    return Object.fromEntries(lists.map(([heading, names]) => [heading, [...new Set(names)]]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
