import type { RunOptions } from '../simulate/jobs/job.js';
import { InputError, NoSolution } from '../src/errors.js';
import { evaluate, type Formulas, type Result } from '../src/results.js';
import { checkResultName, closedForms } from '../src/scenario/closed-forms.js';
import { maturityIn, resultName } from '../src/scenario/result-names.js';
import type { Model, Scenario } from '../src/scenario/scenario.js';
import { shortened, suggestion } from '../src/scenario/spelling.js';

/** A data moment to be matched. */
export interface Target {
  readonly name: string;
  readonly observed: number;
  readonly weight: number;
}

/** The model's side of the targets, in their order, with the warnings of a simulation if it took one. */
export interface Measured {
  readonly results: readonly Result[];
  readonly warnings: readonly string[];
}

export function targetsOf({ observed = {} }: Scenario, weights: Readonly<Record<string, number>> = {}): Target[] {
  const targets = new Map(
    Object.entries(observed).map(([name, value]) => [resultName(name), { observed: value, weight: 1 }]),
  );
  if (targets.size === 0) {
    throw new InputError(
      'there is nothing to fit. List data moments here, as in `excessReturn.mean: 0.07`.',
      'observed',
    );
  }
  for (const [name, weight] of Object.entries(weights)) {
    const target = targets.get(resultName(name));
    if (!target)
      throw new InputError(`--weight ${shortened(name)}: is not in observed. ${suggestion(name, [...targets.keys()])}`);
    if (!(weight >= 0 && weight < Infinity)) throw new InputError(`--weight ${name}: must be zero or more.`);
    target.weight = weight;
  }
  const all = Array.from(targets, ([name, target]) => ({ name, ...target }));
  if (all.every(({ weight }) => weight === 0))
    throw new InputError('--weight: every weight is zero. Leave one positive.');
  return all;
}

/** Relative to the data moment, unless that is zero. */
export function relativeError({ observed }: Target, value: number): number {
  return (value - observed) / (Math.abs(observed) || 1);
}

function formulasFor(model: Model, targets: readonly Target[]): Formulas {
  const maturities = targets.map(({ name }) => maturityIn(name) ?? 0).filter((maturity) => maturity > 0);
  return closedForms(model, { maturities });
}

/** The names of the targets that this model can give only by simulation. It refuses a name that means nothing. */
export function lackingClosedForms(model: Model, targets: readonly Target[]): string[] {
  for (const { name } of targets) checkResultName(model, name, `observed.${name}`);
  const formulas = formulasFor(model, targets);
  return targets.map(({ name }) => name).filter((name) => !Object.hasOwn(formulas, name));
}

/**
 * The targets under the scenario's sample. Every simulation has the scenario's seed, so the random numbers are common
 * to all points. Throws NoSolution where a target with weight does not exist.
 */
export async function measure(
  model: Model,
  targets: readonly Target[],
  simulated: ReadonlySet<string>,
  options: RunOptions,
): Promise<Measured> {
  const required = (target: Target, result: Result): Result => {
    if (result.value === null && target.weight > 0)
      throw new NoSolution(`${target.name} does not exist: ${result.reason}`);
    return result;
  };
  const formulas = formulasFor(model, targets);
  const known = targets.map((target) => {
    if (simulated.has(target.name)) return undefined;
    const formula = formulas[target.name];
    return required(target, formula ? evaluate(formula) : { value: null, reason: 'it has no closed form here' });
  });
  if (known.every((result) => result !== undefined)) return { results: known, warnings: [] };

  const { simulateModel } = await import('../simulate/simulate.js');
  const { results, warnings } = (await simulateModel(model, options)).output;
  const fromRun = (target: Target): Result => {
    if (!results[target.name]) throw new NotSimulated(target.name);
    const { value, se, reason } = results[target.name];
    return required(target, { value, se, ...(reason !== undefined && { reason }) });
  };
  return { results: targets.map((target, i) => known[i] ?? fromRun(target)), warnings };
}

/** A fault of the scenario as a whole, where other bad input during a search marks only one point as out of range. */
export class NotSimulated extends InputError {
  constructor(name: string) {
    super('this model has no closed form for it, and simulate does not give it. Remove it.', `observed.${name}`);
  }
}
