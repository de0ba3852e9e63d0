import type { Approximation, Comparison, Comparisons } from '../../src/approximation.js';
import { InputError, NoSolution } from '../../src/errors.js';
import { isFields, quoted } from '../../src/scenario/fields.js';
import type { State } from '../../src/state.js';
import type { Entry } from './subject.js';

/** A fault in a plug-in's code. It ends a sweep, where inadmissible parameters only mark a point. */
export class PluginFault extends InputError {}

const SHAPE = '{ name, source, formula, compare }';

function shapeFault(given: unknown): string | undefined {
  if (!isFields(given)) return 'is not an object';
  const absent = ['name', 'source', 'formula'].find((key) => typeof given[key] !== 'string' || given[key] === '');
  if (absent) return `has no ${absent}, as a text`;
  if (/,|^\s|\s$/.test(given.name as string))
    return 'has a comma or an outer space in its name, which --only cannot take';
  if (given.against !== undefined && typeof given.against !== 'string') return 'has an against that is not a text';
  return typeof given.compare === 'function' ? undefined : 'has no function compare';
}

/** Runs a plug-in's code, and names the approximation in whatever goes wrong. NoSolution is an answer, not a fault. */
function guarded<T>(name: string, where: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    // A plug-in may load another copy of this package, or none, so the code is tested and not the class.
    if (isFields(error) && error.code === 'no-solution') throw new NoSolution(String(error.message));
    const cause = error instanceof Error ? error.message : String(error);
    throw new PluginFault(`the plug-in's approximation ${quoted(name)} failed in ${where}: ${cause}`);
  }
}

type Value = (state?: State) => number;

function checkedComparison(name: string, quantity: string, given: unknown): Comparison<Value> {
  const sides = Object.entries(isFields(given) ? given : { approximate: given }).filter(([, f]) => f !== undefined);
  const isKnown = ([side, f]: [string, unknown]): boolean =>
    ['approximate', 'exact', 'se'].includes(side) && typeof f === 'function';
  if (!sides.every(isKnown) || !sides.some(([side]) => side === 'approximate')) {
    throw new Error(`${quantity} must be a function, or { approximate, exact } with a function for each`);
  }
  const checked = (f: Value): Value => {
    return (state) =>
      guarded(name, quantity, () => {
        const value = f(state);
        if (typeof value === 'number') return value;
        throw new Error(`it gave ${quoted(value)}, not a number`);
      });
  };
  return Object.fromEntries(sides.map(([side, f]) => [side, checked(f as Value)])) as { approximate: Value };
}

function checkedComparisons(name: string, given: unknown): Comparisons | undefined {
  if (!given) return;
  const groups = isFields(given) ? Object.entries(given) : [];
  if (groups.length === 0 || !groups.every(([key, group]) => ['atState', 'ofModel'].includes(key) && isFields(group))) {
    throw new Error('it must return { atState } or { ofModel }, each a map from quantities to functions, or nothing');
  }
  const checked = (group: object): Comparisons['atState'] =>
    Object.fromEntries(Object.entries(group).map(([quantity, f]) => [quantity, checkedComparison(name, quantity, f)]));
  return Object.fromEntries(groups.map(([key, group]) => [key, checked(group as object)]));
}

/** A plug-in's approximation, with its shape checked now and its answers checked as they come. */
export function pluginEntry(given: Approximation, index: number): Entry {
  const fault = shapeFault(given);
  if (fault) {
    const which = typeof given?.name === 'string' && given.name ? quoted(given.name) : `number ${index + 1}`;
    throw new PluginFault(`the plug-in's approximation ${which} ${fault}. Write each as ${SHAPE}.`);
  }
  const { name, source, formula, against } = given;
  return {
    name,
    source,
    formula,
    against,
    compare: ({ scenario, exact }) =>
      guarded(name, 'compare', () => checkedComparisons(name, given.compare({ scenario, exact }))),
  };
}
