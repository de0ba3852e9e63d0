import type { ZodType } from 'zod';
import { InputError } from '../errors.js';
import { duplicateKey, notAChoice, notANumber, parsed, UnknownKey, wrongKind } from './faults.js';
import { below, type Fields, isFields } from './fields.js';
import { commaFault, readNumber } from './numbers.js';
import { spelledAs } from './spelling.js';

/** The parts of a zod definition that the walk reads. Which are present depends on `type`. */
interface Definition {
  readonly type: string;
  readonly checks?: readonly unknown[];
  readonly innerType?: ZodType;
  readonly shape: Readonly<Record<string, ZodType>>;
  readonly options: readonly ZodType[];
  readonly element: ZodType;
  readonly items: readonly ZodType[];
  readonly rest?: ZodType;
  readonly keyType: ZodType;
  readonly valueType: ZodType;
  readonly entries?: Fields;
  readonly values?: readonly unknown[];
}

const KINDS: Readonly<Record<string, string>> = {
  number: 'a number',
  string: 'a text',
  enum: 'a name',
  literal: 'a name',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a map',
  record: 'a map',
};

function definitionOf(schema: ZodType): Definition {
  return schema.def as unknown as Definition;
}

/** The definition inside `.optional()`, `.default()` and the like. */
function coreOf(schema: ZodType): Definition {
  const definition = definitionOf(schema);
  return definition.innerType ? coreOf(definition.innerType) : definition;
}

/** The keys of an object's schema. */
export function keysOf(schema: ZodType): string[] {
  const { shape, options } = coreOf(schema);
  return options ? options.flatMap(keysOf) : Object.keys(shape ?? {});
}

/** A map with its keys spelt as `known` spells them. It refuses any other key. */
export function knownFields(value: unknown, known: readonly string[], field: string): Fields {
  if (!isFields(value)) throw wrongKind(value, [`a map of ${known.join(', ')}`], field);
  const fields: Record<string, unknown> = Object.create(null);
  for (const [given, inner] of Object.entries(value)) {
    const key = spelledAs(given, known);
    if (key === undefined) throw new UnknownKey(given, known, field);
    if (key in fields) throw duplicateKey(below(field, key));
    fields[key] = inner;
  }
  return fields;
}

function checkObject({ shape }: Definition, value: unknown, field: string): Fields {
  const keys = Object.keys(shape);
  const given = knownFields(value, keys, field);
  const entries = keys.map((key) => [key, check(shape[key], given[key], below(field, key))]);
  return Object.fromEntries(entries.filter(([, inner]) => inner !== undefined));
}

function checkRecord({ keyType, valueType }: Definition, value: unknown, field: string): Fields {
  if (!isFields(value)) throw wrongKind(value, ['a map'], field);
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => {
      if (key === '__proto__') throw new UnknownKey(key, [], field);
      return [check(keyType, key, below(field, key)), check(valueType, inner, below(field, key))];
    }),
  );
}

function checkList({ type, element, items, rest }: Definition, value: unknown, field: string): unknown[] {
  if (!Array.isArray(value) && !(value instanceof Float64Array))
    throw wrongKind(value, ['a list, as in [a, b]'], field);
  if (type === 'tuple' && (rest ? value.length < items.length : value.length !== items.length)) {
    throw new InputError(`must list ${items.length} entries, not ${value.length}.`, field);
  }
  return Array.from(value, (item, i) => check(element ?? items[i] ?? rest, item, below(field, i)));
}

function checkChoice({ entries, values }: Definition, value: unknown, field: string): unknown {
  const choices = values ?? Object.values(entries ?? {});
  const names = choices.map(String);
  const name = typeof value === 'object' ? undefined : spelledAs(String(value), names);
  if (name === undefined) throw notAChoice(value, names, field);
  return choices[names.indexOf(name)];
}

function checkBoolean(value: unknown, field: string): boolean {
  const word = typeof value === 'object' ? '' : String(value).toLowerCase();
  if (!['true', 'yes', 'false', 'no'].includes(word)) throw wrongKind(value, [KINDS.boolean], field);
  return word === 'true' || word === 'yes';
}

/** How well a branch of a union suits a value: 0 if it is of another kind. */
function suitability(branch: ZodType, value: unknown): number {
  const { type, shape, options } = coreOf(branch);
  if (type === 'union') return Math.max(...options.map((option) => suitability(option, value)));
  if (isFields(value)) {
    if (type !== 'object') return type === 'record' ? 1 : 0;
    return 1 + Object.keys(value).filter((key) => spelledAs(key, Object.keys(shape))).length;
  }
  if (typeof value === 'object') return KINDS[type] === 'a list' ? 1 : 0;
  const isNumeric = typeof value === 'number' || readNumber(value) !== undefined || commaFault(String(value));
  if (type === 'number') return isNumeric ? 3 : 1;
  if (type === 'boolean') return typeof value === 'boolean' ? 3 : 0;
  return ['string', 'enum', 'literal'].includes(type) ? 2 : 0;
}

/** Checks against the branches that suit the value best, so that a message is about the form that the user meant. */
function checkUnion(schema: ZodType, value: unknown, field: string): unknown {
  const { options } = definitionOf(schema);
  const fits = options.map((option) => suitability(option, value));
  const best = Math.max(...fits);
  const kinds = options.map((option) => KINDS[coreOf(option).type] ?? 'another form');
  if (best === 0) throw wrongKind(value, kinds, field);
  if (isFields(value) && !options.some((option) => ['record', 'union'].includes(coreOf(option).type))) {
    knownFields(value, [...new Set(keysOf(schema))], field);
  }
  let firstError: unknown;
  for (const option of options.filter((_, i) => fits[i] === best)) {
    try {
      return check(option, value, field);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
}

function checkAbsent(schema: ZodType, field: string): unknown {
  const fallback = schema.safeParse(undefined);
  if (!fallback.success) {
    const meaning = schema.description
      ? `: ${schema.description.replace(/^[A-Z](?=[a-z ])/, (c) => c.toLowerCase())}`
      : '';
    throw new InputError(`is missing. Add it${meaning.replace(/\.$/, '')}.`, field);
  }
  return fallback.data === undefined || fallback.data === null ? fallback.data : check(schema, fallback.data, field);
}

function read(schema: ZodType, definition: Definition, value: unknown, field: string): unknown {
  if (definition.innerType) return check(definition.innerType, value, field);
  switch (definition.type) {
    case 'object':
      return checkObject(definition, value, field);
    case 'record':
      return checkRecord(definition, value, field);
    case 'array':
    case 'tuple':
      return checkList(definition, value, field);
    case 'union':
      return checkUnion(schema, value, field);
    case 'enum':
    case 'literal':
      return checkChoice(definition, value, field);
    case 'boolean':
      return checkBoolean(value, field);
    case 'string':
      if (typeof value === 'object') throw wrongKind(value, ['a text, in quotes if it holds a colon'], field);
      return parsed(schema, String(value), field);
    case 'number': {
      const number = readNumber(value);
      if (number === undefined) throw notANumber(value, field);
      return parsed(schema, number, field);
    }
    default:
      return parsed(schema, value, field);
  }
}

/**
 * Reads what a user wrote as what a schema asks for, with its defaults and in its order of keys.
 * It forgives spelling and the ways to write a number, refuses unknown keys, and takes null for absent.
 */
export function check(schema: ZodType, value: unknown, field: string): unknown {
  if (value === undefined || value === null) return checkAbsent(schema, field);
  const definition = definitionOf(schema);
  const checked = read(schema, definition, value, field);
  if (definition.checks?.length && !['number', 'string'].includes(definition.type)) parsed(schema, checked, field);
  return checked;
}
