import { type ZodType, z } from 'zod';
import type { EconomyDefinition } from '../economies/economy.js';
import { ECONOMIES } from '../economies/registry.js';
import { InputError } from '../errors.js';
import { SDFS } from '../sdfs/registry.js';
import type { SdfDefinition } from '../sdfs/sdf.js';
import { notAChoice } from './faults.js';
import type { Plugin } from './scenario.js';
import { listed, spelledAs } from './spelling.js';

/** What economies, SDFs and equities have in common. */
export interface PartDefinition {
  readonly name: string;
  readonly summary?: string;
  readonly parameters: unknown;
}

function joined<Definition extends PartDefinition>(all: readonly Definition[]): Definition[] {
  return [...new Map(all.map((definition) => [definition.name, definition])).values()];
}

export function economiesWith(plugins: readonly Plugin[]): EconomyDefinition[] {
  return joined([...ECONOMIES, ...plugins.flatMap((plugin) => ('create' in plugin ? [] : (plugin.economies ?? [])))]);
}

export function sdfsWith(plugins: readonly Plugin[]): SdfDefinition[] {
  return joined([...SDFS, ...plugins.flatMap((plugin) => ('create' in plugin ? [plugin] : (plugin.sdfs ?? [])))]);
}

/** The definition that the `type` of the part at `field` names. */
export function definitionNamed<Definition extends PartDefinition>(
  type: unknown,
  definitions: readonly Definition[],
  field: string,
): Definition {
  const names = definitions.map(({ name }) => name);
  if (type === undefined || type === null) throw new InputError(`is missing. Use ${listed(names)}.`, `${field}.type`);
  const name = typeof type === 'string' ? spelledAs(type, names) : undefined;
  if (name !== undefined) return definitions[names.indexOf(name)];
  const error = notAChoice(type, names, `${field}.type`);
  if (field === 'sdf') error.message += ' An SDF of your own needs --plugin.';
  throw error;
}

function schemaLike(example: unknown): ZodType {
  if (typeof example === 'number') return z.number();
  if (typeof example === 'string') return z.string();
  if (typeof example === 'boolean') return z.boolean();
  if (Array.isArray(example)) {
    return z.array(example.every((item) => typeof item === typeof example[0]) ? schemaLike(example[0]) : z.unknown());
  }
  if (typeof example !== 'object' || example === null) return z.unknown();
  return z.object(
    Object.fromEntries(Object.entries(example).map(([key, value]) => [key, schemaLike(value).default(value)])),
  );
}

const schemas = new WeakMap<PartDefinition, ZodType>();

/** The schema of a part's fields beside `type`. A plug-in may have given plain defaults in its place. */
export function schemaOf(definition: PartDefinition): ZodType {
  const parameters = (definition.parameters ?? {}) as object;
  if ('_zod' in parameters) return parameters as ZodType;
  const schema = schemas.get(definition) ?? schemaLike(parameters);
  schemas.set(definition, schema);
  return schema;
}

export function hasMeaningOn({ economies }: SdfDefinition, economy: string): boolean {
  return economies?.includes(economy) ?? true;
}
