import type { StateVariable } from '../economies/economy.js';
import { InputError } from '../errors.js';
import type { State } from '../state.js';
import { notANumber } from './faults.js';
import { quoted } from './fields.js';
import { readNumber } from './numbers.js';
import type { Model } from './scenario.js';
import { shortened, spelledAs, suggestion } from './spelling.js';

/** Values of states by name. A chain's state is its label, or its index from 0. */
export type NamedState = Readonly<Record<string, number | string>>;

type Variable = Pick<StateVariable, 'name' | 'typical' | 'bounds' | 'labels'>;

/** The economy's states, then the SDF's own. */
export function stateVariables({ economy, sdf }: Model): Variable[] {
  const bounds = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY] as const;
  const own = Object.entries(sdf.states ?? {}).map(([name, { initial }]) => ({ name, typical: initial, bounds }));
  return [...economy.states, ...own];
}

function readState({ name, labels, bounds: [low, high] }: Variable, given: number | string): number {
  const refuse = (message: string): never => {
    throw new InputError(`--at ${name}: ${message}`);
  };
  const value = readNumber(given);
  if (labels) {
    const label = typeof given === 'string' ? spelledAs(given, labels) : undefined;
    if (label !== undefined) return labels.indexOf(label);
    if (value !== undefined && value in labels) return value;
    return refuse(`${quoted(given)} is not one of its values. ${suggestion(String(given), labels)}`);
  }
  if (value === undefined) return refuse(notANumber(given, name).message);
  if (value >= low && value <= high) return value;
  if (low === high) return refuse(`is always ${low} in this scenario.`);
  return refuse(`must be ${value < low ? `at least ${low}` : `at most ${high}`}, not ${value}.`);
}

/** The state that `at` names. One that it leaves out is at its stationary mean, or a chain's likeliest state. */
export function stateAt(model: Model, at: NamedState = {}): State {
  const variables = stateVariables(model);
  const names = variables.map(({ name }) => name);
  const state = variables.map(({ typical }) => typical);
  for (const [given, value] of Object.entries(at)) {
    const name = spelledAs(given, names);
    if (name === undefined) {
      const cure = names.length > 0 ? suggestion(given, names) : 'It has none, so leave --at out.';
      throw new InputError(`--at ${shortened(given)}: is not a state of this model. ${cure}`);
    }
    state[names.indexOf(name)] = readState(variables[names.indexOf(name)], value);
  }
  return state;
}

/** A state as outputs show it, and as `at` takes it again. */
export function namedState(model: Model, state: State): NamedState {
  return Object.fromEntries(stateVariables(model).map(({ name, labels }, i) => [name, labels?.[state[i]] ?? state[i]]));
}
