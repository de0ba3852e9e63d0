import { EQUITIES } from '../assets/equities.js';
import type { Economy, EconomyDefinition } from '../economies/economy.js';
import { InputError, NoSolution } from '../errors.js';
import { SDFS } from '../sdfs/registry.js';
import type { Market, Sdf, SdfDefinition } from '../sdfs/sdf.js';
import { checkResultName } from './closed-forms.js';
import { namingOverflow, percentageWarnings } from './magnitudes.js';
import { placingErrors } from './origin.js';
import { definitionNamed, economiesWith, hasMeaningOn, sdfsWith } from './parts.js';
import { resolveScenario } from './resolve.js';
import type { Model, Overrides, Part, Plugin, Scenario, ScenarioSource } from './scenario.js';
import { listed } from './spelling.js';

function parametersOf({ type: _, ...parameters }: Part): object {
  return parameters;
}

function checkPair(sdf: SdfDefinition, economy: EconomyDefinition, sdfs: readonly SdfDefinition[]): void {
  if (hasMeaningOn(sdf, economy.name)) return;
  const others = sdfs.filter((other) => hasMeaningOn(other, economy.name)).map(({ name }) => name);
  throw new InputError(
    `${sdf.name} has no meaning in the ${economy.name} economy. It works with ${listed(sdf.economies ?? [])}, ` +
      `and ${economy.name} works with ${listed(others)}.`,
    'sdf.type',
  );
}

/** A fault in a plug-in's code is the user's to mend, so it is bad input that names the plug-in. */
function createSdf(definition: SdfDefinition, part: Part, economy: Economy, market: Market): Sdf {
  if (SDFS.includes(definition)) return definition.create(parametersOf(part), economy, market);
  try {
    const sdf = definition.create(parametersOf(part), economy, market);
    if (typeof sdf?.logIncrement === 'function') return sdf;
    throw new Error('it must return an object with a function logIncrement(step, out)');
  } catch (error) {
    if (error instanceof InputError || error instanceof NoSolution) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError(`the plug-in ${definition.name} failed in create: ${cause}`, 'sdf.type');
  }
}

function checkMethod({ simulation: { method }, economy, sdf: { type } }: Scenario, { closedForms }: Sdf): void {
  const used = closedForms && (closedForms.method?.name ?? 'exact');
  if (method === undefined || method === used) return;
  const cure = used ? `Use ${used}, or leave the method out.` : 'It has no closed forms, so leave the method out.';
  throw new InputError(`${type} in the ${economy.type} economy has no ${method} method. ${cure}`, 'simulation.method');
}

/** Builds and joins the parts of a checked scenario. Throws NoSolution where its SDF does not exist. */
export function buildModel(scenario: Scenario, plugins: readonly Plugin[] = []): Model {
  return placingErrors(scenario, () => {
    const { assets, simulation } = scenario;
    const sdfs = sdfsWith(plugins);
    const economyDefinition = definitionNamed(scenario.economy.type, economiesWith(plugins), 'economy');
    const sdfDefinition = definitionNamed(scenario.sdf.type, sdfs, 'sdf');
    const equityDefinition = definitionNamed(assets.equity.type, EQUITIES, 'assets.equity');
    checkPair(sdfDefinition, economyDefinition, sdfs);
    const { name, equityTypes } = economyDefinition;
    if (!equityTypes.includes(equityDefinition.name)) {
      const message = `${equityDefinition.name} has no meaning in the ${name} economy. Use ${listed(equityTypes)}.`;
      throw new InputError(message, 'assets.equity.type');
    }

    const economy = economyDefinition.create(parametersOf(scenario.economy));
    const equity = equityDefinition.create(parametersOf(assets.equity), economy);
    const { bill } = assets;
    const sdf = createSdf(sdfDefinition, scenario.sdf, economy, { equity, bill, method: simulation.method });
    checkMethod(scenario, sdf);
    return { scenario, economy, equity, bill, sdf, warnings: [...(economy.warnings ?? []), ...(sdf.warnings ?? [])] };
  });
}

/** Resolves a scenario and builds it. The model's warnings include the scenario's. */
export function resolveModel(
  source: ScenarioSource,
  overrides: Overrides = {},
  plugins: readonly Plugin[] = [],
): Model {
  const { scenario, warnings } = resolveScenario(source, overrides, plugins);
  try {
    const model = namingOverflow(() => buildModel(scenario, plugins));
    placingErrors(scenario, () => {
      for (const name of Object.keys(scenario.observed ?? {})) checkResultName(model, name, `observed.${name}`);
    });
    return { ...model, warnings: [...warnings, ...model.warnings] };
  } catch (error) {
    // A mistyped percentage is the likely cause, and its warning would otherwise be lost.
    const hints = percentageWarnings(scenario);
    if (error instanceof NoSolution && hints.length > 0) throw new NoSolution([error.message, ...hints].join('\n'));
    throw error;
  }
}
