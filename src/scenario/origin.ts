import { InputError } from '../errors.js';
import { segments } from './fields.js';
import { folded, shortened } from './spelling.js';

/** Where a scenario's fields were written. */
export interface Origin {
  readonly file?: string;
  /** The line of a field, or else of the nearest map that should hold it. */
  readonly lineOf?: (field: string) => number | undefined;
  /** About the file as it was saved. */
  readonly warnings?: readonly string[];
  /** The fields that were overridden, in order, each with the flag that did it. */
  readonly flags?: readonly { readonly field: string; readonly flag: string }[];
}

/** Kept beside the scenarios, which stay plain JSON. */
const origins = new WeakMap<object, Origin>();

export function withOrigin<Data extends object>(data: Data, origin: Origin): Data {
  origins.set(data, origin);
  return data;
}

export function originOf(data: object): Origin {
  return origins.get(data) ?? {};
}

/** An InputError whose message already starts with its place. */
export class PlacedError extends InputError {}

/** Whether one path is the other, or lies below it. */
export function overlaps(first: string, second: string): boolean {
  const other = segments(second).map(folded);
  return segments(first).every((key, i) => i >= other.length || folded(key) === other[i]);
}

function placeOf(field: string, { file, lineOf, flags = [] }: Origin): string[] {
  const override = flags.findLast((flag) => overlaps(flag.field, field));
  if (override) {
    const isBelow = segments(field).length > segments(override.field).length;
    return isBelow ? [override.flag, shortened(field)] : [shortened(override.flag)];
  }
  const line = lineOf?.(field);
  return [line === undefined ? (file ?? '') : `${file}:${line}`, shortened(field)];
}

/** An InputError about a field of this scenario, as `file:line: field: message`. Any other error is returned as it is. */
export function placed(error: unknown, scenario: object = {}): unknown {
  if (!(error instanceof InputError) || error instanceof PlacedError || error.field === undefined) return error;
  const origin = originOf(scenario);
  const place = error.field === '' ? [origin.file] : placeOf(error.field, origin);
  return new PlacedError([...place, error.message].filter(Boolean).join(': '), error.field);
}

/** Runs `work`, and gives its InputError the place of the field in this scenario. */
export function placingErrors<T>(scenario: object, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, scenario);
  }
}
