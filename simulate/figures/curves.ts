import type { StateVariable } from '../../src/economies/economy.js';
import { NoSolution } from '../../src/errors.js';
import { evaluate, type Result } from '../../src/results.js';
import { stateFunctions } from '../../src/scenario/closed-forms.js';
import { namingOverflow } from '../../src/scenario/magnitudes.js';
import type { Model } from '../../src/scenario/scenario.js';
import { METHODS } from '../../src/sdfs/sdf.js';
import type { State, StateFunction } from '../../src/state.js';
import { orReason, type Subject, variantOf } from './variant.js';

const POINTS = 41;
const NO_FORMULA = 'this model has no closed form for it';

/** The closed forms of a model, and what figures derive from them, by name. A name that has none gives null. */
export type Quantities = (name: string, state: State) => Result;

export function quantitiesOf(model: Model, maturities: readonly number[] = []): Quantities {
  const known = stateFunctions(model, maturities);
  const read = (name: string, state: State): number => {
    if (!Object.hasOwn(known, name)) throw new NoSolution(NO_FORMULA);
    return known[name](state);
  };
  const equityYields = maturities.map((maturity): [string, StateFunction] => [
    `equityYield(${maturity})`,
    (state) => -Math.log(read(`stripPrice(${maturity})`, state)) / maturity,
  ]);
  Object.assign(known, Object.fromEntries(equityYields), {
    dividendYield: (state) => 1 / read('priceDividend', state),
    expectedEquityReturn: (state) => read('riskFreeRate', state) + read('equityPremium', state),
    conditionalSharpe: (state) => read('equityPremium', state) / read('equityVolatility', state),
  } satisfies Record<string, StateFunction>);
  return (name, state) => evaluate(() => namingOverflow(() => read(name, state)));
}

/** Each value of a discrete state, or an even grid over where a continuous one lives, widened to hold `own`. */
export function stateGrid({ range, labels }: StateVariable, own: number): number[] {
  if (labels) return labels.map((_, i) => i);
  const [low, high] = [Math.min(range[0], own), Math.max(range[1], own)];
  if (low === high) return [low];
  return Array.from({ length: POINTS }, (_, i) => (i === POINTS - 1 ? high : low + ((high - low) * i) / (POINTS - 1)));
}

/** Maturities up to the longest, closer together at the short end, where curves bend. */
export function maturityGrid({ economy }: Model, longest: number): number[] {
  const grid = Array.from({ length: POINTS }, (_, i) => longest * ((i + 1) / POINTS) ** 2);
  return [...new Set(economy.time === 'yearly' ? grid.map(Math.ceil) : grid)];
}

/** The model under its own method, then under each other that it has, unless no method differs from its own. */
export async function methodsOf(subject: Subject): Promise<{ method: string; model: Model }[]> {
  const own = subject.model.sdf.closedForms?.method ?? { name: 'exact', exact: true };
  const methods = [{ method: own.name, model: subject.model }];
  for (const method of METHODS.filter((name) => name !== own.name)) {
    const model = await orReason(() => variantOf(subject, { method }));
    if (typeof model === 'string' || (own.exact && model.sdf.closedForms?.method?.exact !== false)) continue;
    methods.push({ method, model });
  }
  return methods;
}

/** Next year's outcomes that have a price of their own, as `statePrice(…)` names them. A total beside its parts is left out. */
export function pricedOutcomes(model: Model): string[] {
  const outcomes = Object.keys(stateFunctions(model, [])).flatMap(
    (name) => /^statePrice\((.*)\)$/s.exec(name)?.[1] ?? [],
  );
  return outcomes.filter((outcome) => !outcomes.some((other) => other.startsWith(`${outcome}:`)));
}
