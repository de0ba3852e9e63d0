import { checkScenario, type Resolved } from './check-scenario.js';
import { UnknownKey } from './faults.js';
import { type Fields, numbersIn } from './fields.js';
import { checkFreeParameters } from './free-parameters.js';
import { percentageWarnings } from './magnitudes.js';
import { originOf, overlaps, placingErrors } from './origin.js';
import { overridden } from './overrides.js';
import type { Overrides, Plugin, Scenario, ScenarioSource } from './scenario.js';
import { scenarioData } from './source.js';
import { folded, listed } from './spelling.js';

const MOST_SUGGESTED = 3;

/** Runs `check`. If an unknown key is one that the scenario has elsewhere, the error says where. */
function suggestingPaths<T>(data: Fields, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof UnknownKey)) throw error;
    const { economy, sdf, assets, simulation } = data;
    const lastKey = (field = ''): string => folded(field.slice(field.lastIndexOf('.') + 1));
    const meant = [...numbersIn({ economy, sdf, assets, simulation }, '')]
      .map(([field]) => field)
      .filter((field) => lastKey(field) === lastKey(error.field) && !overlaps(field, error.field ?? ''));
    if (meant.length === 0 || meant.length > MOST_SUGGESTED || error.message.includes('Did you mean')) throw error;
    throw Object.assign(error, { message: `unknown key. Did you mean ${listed(meant)}?` });
  }
}

/** Applies the overrides to a bundled scenario or an object, checks it, and fills in every default. */
export function resolveScenario(
  source: ScenarioSource,
  overrides: Overrides = {},
  plugins: readonly Plugin[] = [],
): Resolved {
  const data = overridden(scenarioData(source), overrides);
  const { scenario, warnings } = placingErrors(data, () =>
    checkFreeParameters(
      suggestingPaths(data, () => checkScenario(data, plugins)),
      plugins,
    ),
  );
  return { scenario, warnings: [...(originOf(data).warnings ?? []), ...warnings, ...percentageWarnings(scenario)] };
}

/** A checked copy of a scenario with other values, by dotted path. */
export function withParameters(
  scenario: Scenario,
  values: Readonly<Record<string, unknown>>,
  plugins: readonly Plugin[] = [],
): Scenario {
  const data = overridden(scenario, { set: values }, '');
  return placingErrors(data, () => checkScenario(data, plugins).scenario);
}
