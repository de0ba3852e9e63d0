import { InputError } from '../errors.js';
import { BUNDLED_SCENARIOS } from './bundled.generated.js';
import { quoted } from './fields.js';
import { spelledAs, suggestion } from './spelling.js';

export const BUNDLED_NAMES: readonly string[] = Object.keys(BUNDLED_SCENARIOS);

/** A bundled scenario's own name and its YAML. */
export function bundledScenario(given: string): { name: string; text: string } {
  const name = spelledAs(given, BUNDLED_NAMES);
  if (name === undefined) {
    throw new InputError(`${quoted(given)} is not a bundled scenario. ${suggestion(given, BUNDLED_NAMES)}`);
  }
  return { name, text: BUNDLED_SCENARIOS[name] };
}
