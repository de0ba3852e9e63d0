import { InputError } from '../errors.js';
import { UnknownKey } from './faults.js';
import { below, type Fields, isFields, quoted, segments } from './fields.js';
import { originOf, placingErrors, withOrigin } from './origin.js';
import type { Overrides, Simulation } from './scenario.js';
import { folded, spelledAs } from './spelling.js';

const SIMULATION_FLAGS = ['paths', 'years', 'sample', 'seed', 'method', 'frequency', 'columns'] as const;
const DEEPEST = 40;

/** Setting one of these fields removes the ones that say the same thing in another way. */
const RIVALS: ReadonlyMap<string, readonly string[]> = new Map([
  ['timePreference', ['discountFactor']],
  ['discountFactor', ['timePreference']],
  ['name', ['values', 'weights', 'file', 'powerLaw', 'lognormal']],
  ['file', ['name', 'values', 'weights', 'powerLaw', 'lognormal']],
  ['values', ['name', 'file', 'powerLaw', 'lognormal']],
  ['powerLaw', ['name', 'values', 'weights', 'file', 'lognormal', 'atLeast', 'scaleToMean']],
  ['lognormal', ['name', 'values', 'weights', 'file', 'powerLaw', 'atLeast', 'scaleToMean']],
]);

/** A shorthand as the map that it stands for, so that a field can be set below it. */
function longhand(value: unknown, field: string): Fields | undefined {
  if (/\.sizes$/i.test(field)) {
    if (Array.isArray(value)) return { values: value };
    return /^[a-z]/i.test(String(value)) ? { name: value } : { values: [value] };
  }
  if (Array.isArray(value)) return undefined;
  if (/\.disasters\.intensity$/i.test(field)) return { mean: value };
  return /\.(drift|variance|covariance|intensity|value)$/i.test(field) ? { constant: value } : undefined;
}

function setInList(list: readonly unknown[], index: number, rest: string[], value: unknown, field: string): unknown[] {
  if (index > list.length) {
    throw new InputError(`the list has ${list.length} entries, counted from 0.`, below(field, index));
  }
  if (rest.length === 0 && value === null) return list.toSpliced(index, 1);
  return list.toSpliced(index, 1, setBelow(list[index], rest, value, below(field, index)));
}

function setInMap(map: Fields, [given, ...rest]: string[], value: unknown, field: string): Fields {
  if (given === '__proto__' || given === '') throw new UnknownKey(given, [], field);
  const key = spelledAs(given, Object.keys(map)) ?? given;
  const entries = new Map(Object.entries(map));
  if (rest.length === 0 && value === null) {
    // A key that is not there stays as null, which the check reads as absent, or refuses if it is misspelt.
    if (!entries.delete(key)) entries.set(key, null);
    return Object.fromEntries(entries);
  }
  if (/^sdf$|\.sizes$/i.test(field)) {
    for (const rival of RIVALS.get(spelledAs(key, [...RIVALS.keys()]) ?? '') ?? []) {
      entries.delete(spelledAs(rival, Object.keys(map)) ?? rival);
    }
  }
  return Object.fromEntries(entries.set(key, setBelow(entries.get(key), rest, value, below(field, key))));
}

/** A copy of `node` with one value changed. `field` is the path of `node`. */
function setBelow(node: unknown, path: string[], value: unknown, field: string): unknown {
  if (path.length === 0) return value;
  if (Array.isArray(node)) {
    const names = node.map((item) => (isFields(item) ? folded(quoted(item.name)) : undefined));
    const index = /^\d+$/.test(path[0]) ? Number(path[0]) : names.indexOf(folded(quoted(path[0])));
    if (index >= 0) return setInList(node, index, path.slice(1), value, field);
  }
  const map = isFields(node) ? node : node === undefined || node === null ? {} : longhand(node, field);
  if (map) return setInMap(map, path, value, field);
  const cure = Array.isArray(node) ? 'a list: name an entry by its number, from 0' : `${quoted(node)}, with no fields`;
  throw Object.assign(new UnknownKey(path[0], [], field), { message: `unknown key. ${field} is ${cure}.` });
}

/** The keys of a path. Under `observed` and `calibration` a key itself holds dots. */
function keysAlong(path: string, data: Fields): string[] {
  const [section, ...rest] = segments(path.trim());
  if (rest.length > DEEPEST) throw new InputError('is deeper than any field of a scenario.', path);
  if (rest.length === 0 || !spelledAs(section, ['observed', 'calibration'])) return [section, ...rest];
  const entries = data[spelledAs(section, Object.keys(data)) ?? section];
  const head = rest.slice(0, -1).join('.');
  const isBound = /^[01]$/.test(rest[rest.length - 1]) && isFields(entries) && spelledAs(head, Object.keys(entries));
  return isBound ? [section, head, rest[rest.length - 1]] : [section, rest.join('.')];
}

/** A copy of a scenario, checked or not, with overrides applied in order. It remembers which flag set what. */
export function overridden(data: object, overrides: Partial<Simulation> & Overrides, setFlag = '--set '): Fields {
  const changes = [
    ...Object.entries(overrides.set ?? {}).map(([field, value]) => ({ field, value, flag: setFlag + field })),
    ...SIMULATION_FLAGS.map((key) => ({ field: `simulation.${key}`, value: overrides[key], flag: `--${key}` })),
  ].filter(({ value }) => value !== undefined);
  const before = originOf(data);
  const origin = { ...before, flags: [...(before.flags ?? []), ...changes] };
  return placingErrors(withOrigin({}, origin), () => {
    let changed: Fields = { ...data };
    for (const { field, value } of changes) changed = setInMap(changed, keysAlong(field, changed), value, '');
    return withOrigin(changed, origin);
  });
}
