import { billParameters } from '../assets/bill.js';
import { EQUITIES } from '../assets/equities.js';
import { InputError } from '../errors.js';
import { check, keysOf, knownFields } from './check.js';
import { duplicateKey, wrongKind } from './faults.js';
import { type Fields, isFields, quoted } from './fields.js';
import { checkMagnitudes } from './magnitudes.js';
import { canonicalSeed, readNumber } from './numbers.js';
import { type Origin, originOf, overlaps, withOrigin } from './origin.js';
import { definitionNamed, economiesWith, type PartDefinition, schemaOf, sdfsWith } from './parts.js';
import { resultName } from './result-names.js';
import type { Part, Plugin, Scenario, Simulation } from './scenario.js';
import { plainSections, simulationSection } from './sections.js';
import { listed, spelledAs } from './spelling.js';

const SECTIONS = ['version', 'title', 'notes', 'economy', 'sdf', 'assets', 'simulation', 'observed', 'calibration'];

export interface Resolved {
  readonly scenario: Scenario;
  readonly warnings: string[];
}

function valueAt(fields: Fields, key: string): unknown {
  return fields[spelledAs(key, Object.keys(fields)) ?? key];
}

/** It comes before any other check, since a later version may have keys that this one does not know. */
function checkVersion(given: unknown): void {
  const version = readNumber(given ?? 1);
  if (version === 1) return;
  const message =
    version !== undefined && version > 1
      ? `the scenario is of version ${version}, and this disaster-mc reads version 1. Upgrade disaster-mc.`
      : `must be 1, not ${quoted(given)}.`;
  throw new InputError(message, 'version');
}

/** A plug-in that lists `timePreference` alone takes a discount factor too, as every built-in SDF does. */
function withTimePreference(part: Fields, keys: readonly string[]): Fields {
  const { discountFactor, ...rest } = part;
  const factor = readNumber(discountFactor) ?? 0;
  const converts = keys.includes('timePreference') && !keys.includes('discountFactor') && !('timePreference' in part);
  return converts && factor > 0 ? { ...rest, timePreference: -Math.log(factor) } : part;
}

/** The fields of a part's old type that the type set by a flag lacks. One that a flag set itself is not among them. */
function staleKeys(part: Fields, keys: readonly string[], field: string, { flags = [] }: Origin): string[] {
  const wasSet = (key: string): boolean => flags.some((flag) => overlaps(flag.field, `${field}.${key}`));
  return wasSet('type') ? Object.keys(part).filter((key) => !spelledAs(key, keys) && !wasSet(key)) : [];
}

function checkPart(
  given: unknown,
  definitions: readonly PartDefinition[],
  field: string,
  { origin, warnings, defaultType }: { origin: Origin; warnings: string[]; defaultType?: string },
): Part {
  const names = listed(definitions.map(({ name }) => name));
  if (given === undefined || given === null) throw new InputError(`is missing. Add it, with a type: ${names}.`, field);
  if (!isFields(given)) throw wrongKind(given, [`a map with a type (${names}) and its parameters`], field);
  const type = valueAt(given, 'type') ?? defaultType;
  if (type === undefined) knownFields(given, ['type', ...new Set(definitions.map(schemaOf).flatMap(keysOf))], field);
  const definition = definitionNamed(type, definitions, field);
  const schema = schemaOf(definition);
  const keys = ['type', ...keysOf(schema)];
  const part = withTimePreference(given, keys);
  const stale = staleKeys(part, keys, field, origin);
  if (stale.length > 0) warnings.push(`${field}: left out ${listed(stale, 'and')}, which ${definition.name} lacks.`);
  const kept = Object.fromEntries(Object.entries(part).filter(([key]) => !stale.includes(key)));
  const { type: _, ...parameters } = knownFields(kept, keys, field);
  return { type: definition.name, ...(check(schema, parameters, field) as Fields) };
}

function checkSimulation(given: unknown): Simulation {
  const simulation = check(simulationSection, given ?? {}, 'simulation') as Simulation;
  return { ...simulation, seed: canonicalSeed(String(simulation.seed)) };
}

function checkObserved(given: unknown): Fields | undefined {
  const observed = check(plainSections.observed, given, 'observed') as Fields | undefined;
  if (!observed) return undefined;
  const named = new Map<string, unknown>();
  for (const [key, value] of Object.entries(observed)) {
    if (named.has(resultName(key))) throw duplicateKey(`observed.${key}`);
    named.set(resultName(key), value);
  }
  return Object.fromEntries(named);
}

/** Checks every field of a scenario against its schema, and fills in the defaults. */
export function checkScenario(data: Fields, plugins: readonly Plugin[]): Resolved {
  checkVersion(valueAt(data, 'version'));
  const { $schema: _, ...sections } = data;
  const given = knownFields(sections, SECTIONS, '');
  const context = { origin: originOf(data), warnings: [] };
  const assets = knownFields(given.assets ?? {}, ['equity', 'bill'], 'assets');
  const entries = Object.entries({
    version: 1,
    title: check(plainSections.title, given.title, 'title'),
    notes: check(plainSections.notes, given.notes, 'notes'),
    economy: checkPart(given.economy, economiesWith(plugins), 'economy', context),
    sdf: checkPart(given.sdf, sdfsWith(plugins), 'sdf', context),
    assets: {
      equity: checkPart(assets.equity ?? {}, EQUITIES, 'assets.equity', { ...context, defaultType: EQUITIES[0].name }),
      bill: check(billParameters, assets.bill ?? {}, 'assets.bill'),
    },
    simulation: checkSimulation(given.simulation),
    observed: checkObserved(given.observed),
    calibration: check(plainSections.calibration, given.calibration, 'calibration'),
  });
  const scenario = Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as unknown as Scenario;
  checkMagnitudes(scenario);
  return { scenario: withOrigin(scenario, context.origin), warnings: context.warnings };
}
