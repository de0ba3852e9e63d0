import { checkScenario, type Resolved } from './check-scenario.js';
import { checkFreeParameters } from './free-parameters.js';
import { percentageWarnings } from './magnitudes.js';
import { placingErrors } from './origin.js';
import { overridden } from './overrides.js';
import type { Overrides, Plugin, Scenario, ScenarioSource } from './scenario.js';
import { scenarioData } from './source.js';

/** Applies the overrides to a bundled scenario or an object, checks it, and fills in every default. */
export function resolveScenario(
  source: ScenarioSource,
  overrides: Overrides = {},
  plugins: readonly Plugin[] = [],
): Resolved {
  const data = overridden(scenarioData(source), overrides);
  const { scenario, warnings } = placingErrors(data, () => checkFreeParameters(checkScenario(data, plugins), plugins));
  return { scenario, warnings: [...warnings, ...percentageWarnings(scenario)] };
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
