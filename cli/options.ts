import type { RunOptions } from '../simulate/jobs/job.js';
import type { LoadOptions } from '../simulate/load.js';
import { InputError } from '../src/errors.js';
import { notANumber } from '../src/scenario/faults.js';
import { quoted } from '../src/scenario/fields.js';
import { readNumber } from '../src/scenario/numbers.js';
import { parseValue } from '../src/scenario/parse.js';
import type { Simulation } from '../src/scenario/scenario.js';
import type { NamedState } from '../src/scenario/state-at.js';
import type { Flags, Watch } from './command.js';

/** The two sides of `name=value`. */
export function assignment(text: string, flag: string, example: string): [name: string, value: string] {
  const sign = text.indexOf('=');
  const [name, value] = [text.slice(0, sign).trim(), text.slice(sign + 1).trim()];
  if (sign >= 0 && name !== '' && value !== '') return [name, value];
  throw new InputError(`${flag}: ${quoted(text)} needs a name and a value, as in ${flag} ${example}.`);
}

export function textFlag(flags: Flags, name: string): string | undefined {
  const given = flags[name];
  return typeof given === 'string' ? given : undefined;
}

export function numberFlag(flags: Flags, name: string): number | undefined {
  const given = textFlag(flags, name);
  const value = readNumber(given);
  if (given === undefined || value !== undefined) return value;
  throw new InputError(`--${name}: ${notANumber(given, name).message}`);
}

/** The entries of a flag such as `--columns a,b,c`. */
export function listFlag(flags: Flags, name: string): string[] | undefined {
  return textFlag(flags, name)
    ?.split(',')
    .map((entry) => entry.trim());
}

export function numbersFlag(flags: Flags, name: string): number[] | undefined {
  return listFlag(flags, name)?.map((entry) => numberFlag({ [name]: entry }, name) as number);
}

export function stateFlag({ at = [] }: Flags): NamedState {
  return Object.fromEntries(at.map((text) => assignment(text, '--at', 'intensity=0.05')));
}

/** The options that SCENARIO_FLAGS stand for. The scenario's own check reads and refuses their values. */
export function scenarioOptions(flags: Flags): LoadOptions & Partial<Simulation> {
  const set = new Map<string, unknown>();
  for (const text of flags.set ?? []) {
    const [field, value] = assignment(text, '--set', 'sdf.eis=1.5');
    // Overrides apply in order, so a field that is set again moves to the end.
    set.delete(field);
    set.set(field, parseValue(value, field));
  }
  const { paths, years, sample, seed, method, frequency } = flags as Partial<Simulation>;
  const simulation = { paths, years, sample, seed, method, frequency, columns: listFlag(flags, 'columns') };
  return { set: Object.fromEntries(set), ...simulation, plugins: flags.plugin };
}

/** The options of a long command: PLUGIN, WORKERS and QUEUE, and how it is watched. */
export function runOptions(flags: Flags, watch: Watch): RunOptions {
  return { workers: numberFlag(flags, 'workers'), queue: textFlag(flags, 'queue'), plugins: flags.plugin, ...watch };
}
