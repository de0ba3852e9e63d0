import type { Approximation, Subject } from '../../src/approximation.js';
import { NoSolution } from '../../src/errors.js';
import { typicalState } from '../../src/paths/returns.js';
import { checkResultName, closedForm, stateFunctions } from '../../src/scenario/closed-forms.js';
import { namingOverflow } from '../../src/scenario/magnitudes.js';
import { maturityIn } from '../../src/scenario/result-names.js';
import type { Model, Plugin } from '../../src/scenario/scenario.js';
import type { StateFunction } from '../../src/state.js';

/** A subject with the parts that only the built-in approximations read. */
export interface BuiltSubject extends Subject {
  readonly model: Model;
  readonly plugins: readonly Plugin[];
}

export type Entry = Approximation<BuiltSubject>;

export const NOT_EXACT = 'no exact solver covers the model at these parameters';

export function isExact({ sdf }: Model): boolean {
  return sdf.closedForms !== undefined && sdf.closedForms.method?.exact !== false;
}

/** A closed form by its result name, whether or not it depends on the state. */
export function resultOf(model: Model, name: string): StateFunction {
  const maturity = maturityIn(name) ?? 0;
  const functions = stateFunctions(model, maturity > 0 ? [maturity] : []);
  if (Object.hasOwn(functions, name)) return functions[name];
  const formula = closedForm(model, name);
  if (formula) return formula;
  checkResultName(model, name);
  throw new NoSolution(`the model has no closed form for ${name}`);
}

export function subjectOf(model: Model, plugins: readonly Plugin[]): BuiltSubject {
  const found = new Map<string, StateFunction>();
  return {
    model,
    plugins,
    scenario: model.scenario,
    exact(name, state = typicalState(model)) {
      const result = found.get(name) ?? resultOf(model, name);
      found.set(name, result);
      if (!isExact(model)) throw new NoSolution(NOT_EXACT);
      return namingOverflow(() => result(state));
    },
  };
}
