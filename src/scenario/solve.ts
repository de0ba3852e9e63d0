import { evaluate, type Result, type Results } from '../results.js';
import { type ClosedFormOptions, checkResultName, closedForm, closedForms } from './closed-forms.js';
import { resolveModel } from './model.js';
import { placingErrors } from './origin.js';
import { output } from './output.js';
import { resultName } from './result-names.js';
import type { Model, Output, Overrides, Plugin, ScenarioSource } from './scenario.js';
import { type NamedState, namedState, stateAt } from './state-at.js';

export interface SolveOptions extends Overrides, ClosedFormOptions {
  readonly plugins?: readonly Plugin[];
  /** Computes only these, at any maturity, as in `bondYield(0.25).mean`. */
  readonly results?: readonly string[];
}

export interface SolveOutput extends Output<'solve'> {
  /** The state at which prices are given. */
  at: NamedState;
  results: Results;
}

function namedResult(model: Model, name: string, at?: NamedState): Result {
  const formula = closedForm(model, name, at);
  if (formula) return evaluate(formula);
  checkResultName(model, name);
  return { value: null, reason: 'this model has no closed form for it' };
}

export function solveModel(model: Model, options: SolveOptions = {}): SolveOutput {
  const { at, results: names } = options;
  const results = placingErrors(model.scenario, () =>
    names
      ? names.map((name) => [resultName(name), namedResult(model, name, at)])
      : Object.entries(closedForms(model, options)).map(([name, formula]) => [name, evaluate(formula)]),
  );
  const warnings = model.sdf.closedForms
    ? []
    : [`${model.scenario.sdf.type} has no closed forms in this economy. Use price and simulate for its prices.`];
  return {
    ...output('solve', model, warnings),
    at: namedState(model, stateAt(model, at)),
    results: Object.fromEntries(results),
  };
}

/** The closed forms of a bundled scenario or an object. What does not exist is null, with its reason. */
export function solve(source: ScenarioSource, options: SolveOptions = {}): SolveOutput {
  return solveModel(resolveModel(source, options, options.plugins), options);
}
