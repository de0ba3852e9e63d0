import { InputError } from '../errors.js';
import { checkScenario, type Resolved } from './check-scenario.js';
import { UnknownKey } from './faults.js';
import { numbersIn, segments } from './fields.js';
import { originOf, overlaps, withOrigin } from './origin.js';
import { overridden } from './overrides.js';
import type { Plugin, Scenario } from './scenario.js';
import { spelledAs, suggestion } from './spelling.js';

/** Whether a number can be set at a path that holds none yet, as at `economy.disasters.sizes.scaleToMean`. */
export function takesNumber(scenario: Scenario, path: string, value: number, plugins: readonly Plugin[]): boolean {
  if (!/^(economy|sdf|assets)\./.test(path)) return false;
  try {
    checkScenario(overridden(scenario, { set: { [path]: value } }), plugins);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return !(error instanceof UnknownKey) && /^must be (at|above|below) /.test(error.message);
  }
}

/** Whether a flag took this parameter away, by removing what held it or by changing the type of its part. */
function wasOverridden(scenario: Scenario, path: string): boolean {
  return (originOf(scenario).flags ?? []).some(({ field }) => overlaps(field.replace(/\.type$/i, ''), path));
}

/** Checks that each key of `calibration` is the path of a parameter, and spells it as the scenario does. */
export function checkFreeParameters({ scenario, warnings }: Resolved, plugins: readonly Plugin[]): Resolved {
  const { economy, sdf, assets, calibration } = scenario;
  if (!calibration) return { scenario, warnings };
  const paths = Array.from(numbersIn({ economy, sdf, assets }, ''), ([path]) => path);
  const free = new Map<string, readonly [number, number]>();
  const dropped: string[] = [];
  for (const [given, bounds] of Object.entries(calibration)) {
    const path = spelledAs(segments(given).join('.'), paths);
    if (path || takesNumber(scenario, given, (bounds[0] + bounds[1]) / 2, plugins)) free.set(path ?? given, bounds);
    else if (wasOverridden(scenario, given)) dropped.push(`calibration: left out ${given}, which is no longer there.`);
    else throw new InputError(`is not the path of a parameter. ${suggestion(given, paths)}`, `calibration.${given}`);
  }
  return {
    scenario: withOrigin({ ...scenario, calibration: Object.fromEntries(free) }, originOf(scenario)),
    warnings: [...warnings, ...dropped],
  };
}
