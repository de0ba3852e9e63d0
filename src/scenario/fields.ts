import { shortened } from './spelling.js';

/** A map of a scenario, checked or not. */
export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function below(field: string, key: string | number): string {
  return field === '' ? String(key) : `${field}.${key}`;
}

/** The keys of a dotted path, in which `states[0]` is `states.0`. */
export function segments(path: string): string[] {
  return path.replace(/\[(\d+)\]/g, '.$1').split('.');
}

/** A value as a message quotes it. */
export function quoted(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shortened(value));
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'number' && Number.isNaN(value)) return '.nan';
  return isFields(value) ? 'a map' : String(value);
}

/** Every number in a value, with its dotted path. Lists of plain numbers are left out unless `inLists`. */
export function* numbersIn(value: unknown, field: string, inLists = false): Generator<[string, number]> {
  if (typeof value === 'number') yield [field, value];
  else if (isFields(value) || (Array.isArray(value) && (inLists || isFields(value[0])))) {
    for (const [key, inner] of Object.entries(value)) yield* numbersIn(inner, below(field, key), inLists);
  }
}
