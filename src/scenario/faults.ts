import type { core, ZodType } from 'zod';
import { InputError } from '../errors.js';
import { below, quoted } from './fields.js';
import { commaFault, grouped, percentCure } from './numbers.js';
import { listed, suggestion } from './spelling.js';

/** A key that the scenario format does not have at that place. */
export class UnknownKey extends InputError {
  constructor(key: string, known: readonly string[], field: string) {
    const spaceless = /^[\w.]+[:=]./.test(key) && `Write a colon and a space after the name.`;
    super(`unknown key. ${spaceless || suggestion(key, known)}`, below(field, key));
  }
}

export function notANumber(value: unknown, field: string): InputError {
  const fault = typeof value === 'string' ? commaFault(value) : undefined;
  const kind = typeof value === 'number' ? 'a finite number' : 'a number';
  return new InputError(fault ?? `${quoted(value)} is not ${kind}. Write one as in 0.025, 2.5% or 1/40.`, field);
}

export function notAChoice(value: unknown, choices: readonly string[], field: string): InputError {
  return new InputError(
    `${quoted(value)} is not known. ${suggestion(String(quoted(value)).replaceAll('"', ''), choices)}`,
    field,
  );
}

export function wrongKind(value: unknown, kinds: readonly string[], field: string): InputError {
  return new InputError(`must be ${listed([...new Set(kinds)])}, not ${quoted(value)}.`, field);
}

function boundFault(input: unknown, relation: string, bound: number | bigint): string {
  const limit = grouped(bound);
  if (typeof input === 'number') {
    const isPercentage = Math.abs(Number(bound)) === 1 && Math.abs(input) > 1 && Math.abs(input) <= 100;
    return `must be ${relation} ${limit}, not ${input}.${isPercentage ? ` ${percentCure(input)}` : ''}`;
  }
  const length = (input as { length: number }).length;
  const unit = typeof input === 'string' ? 'characters' : 'entries';
  return `has ${grouped(length)} ${unit}, and the limit is ${relation} ${limit}.`;
}

/** Our words for a failed check. A message in the schema itself comes first. */
function wording(issue: core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === 'too_small') return boundFault(input, issue.inclusive ? 'at least' : 'above', issue.minimum);
  if (issue.code === 'too_big') return boundFault(input, issue.inclusive ? 'at most' : 'below', issue.maximum);
  if (issue.code === 'invalid_type' && issue.expected === 'int') return `must be a whole number, not ${input}.`;
  return undefined;
}

/** Applies a schema's own bounds and refinements. */
export function parsed(schema: ZodType, value: unknown, field: string): unknown {
  // Passing the wording slows every call, and a chain has up to a million numbers.
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const { message, path } = (schema.safeParse(value, { error: wording }).error ?? error).issues[0];
  throw new InputError(message, path.map(String).reduce(below, field));
}

export function duplicateKey(field: string): InputError {
  return new InputError('is a duplicate key: it is given twice. Remove one.', field);
}
