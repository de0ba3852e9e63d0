import { InputError } from '../errors.js';
import { bundledScenario } from './bundled.js';
import { type Fields, isFields, quoted } from './fields.js';
import { originOf, placed, withOrigin } from './origin.js';
import { parseScenario } from './parse.js';
import type { ScenarioSource } from './scenario.js';

/** The scenario inside a command's output or a dataset's metadata. */
function unwrapped(output: Fields): Fields {
  const { format, scenario } = output;
  if (format !== 1) {
    const message = `${quoted(format)} is not a format that this disaster-mc reads. It reads 1: upgrade it.`;
    throw placed(new InputError(message, 'format'), output);
  }
  if (!isFields(scenario)) throw placed(new InputError('is the output of a run, but holds no scenario.', ''), output);
  const { file, lineOf } = originOf(output);
  return withOrigin({ ...scenario }, { file, lineOf: (field) => lineOf?.(`scenario.${field}`) });
}

/** The unchecked scenario that a bundled name or an object stands for. */
export function scenarioData(source: ScenarioSource): Fields {
  if (typeof source === 'string') {
    const { name, text } = bundledScenario(source);
    return parseScenario(text, name);
  }
  if (!isFields(source)) throw new InputError(`a scenario is a name or an object, not ${quoted(source)}.`);
  return 'format' in source && !('economy' in source) ? unwrapped(source) : source;
}
