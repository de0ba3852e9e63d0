import { InputError, NoSolution } from '../errors.js';
import { type Formulas, lazy } from '../results.js';
import type { StateFunction } from '../state.js';
import { stationaryAverages } from './averages.js';
import { quoted } from './fields.js';
import { namingOverflow } from './magnitudes.js';
import { readNumber } from './numbers.js';
import { commonNames, maturityIn, resultName } from './result-names.js';
import type { Model } from './scenario.js';
import { shortened, suggestion } from './spelling.js';
import { type NamedState, stateAt, stateVariables } from './state-at.js';

const LONGEST_MATURITY = 100_000;

export interface ClosedFormOptions {
  /** The state at which to price. The default is the stationary mean, or a chain's likeliest state. */
  readonly at?: NamedState;
  /** In years. The default is 0.25, 1, 10 and 50, without the first in a yearly economy. */
  readonly maturities?: readonly (number | string)[];
}

/** The maturities asked for, checked and in rising order, or else the model's default ones. */
export function maturitiesOf({ economy }: Model, given?: readonly (number | string)[]): number[] {
  if (!given) return economy.time === 'yearly' ? [1, 10, 50] : [0.25, 1, 10, 50];
  const maturities = given.map((entry) => {
    const maturity = readNumber(entry);
    if (maturity !== undefined && maturity > 0 && maturity <= LONGEST_MATURITY) return maturity;
    throw new InputError(`--maturities: ${quoted(entry)} is not a number of years above 0 and at most 100,000.`);
  });
  return [...new Set(maturities)].sort((a, b) => a - b);
}

/** Bonds and strips as functions of the state, by result name. */
function termStructure({ economy, sdf }: Model, maturities: readonly number[]): Record<string, StateFunction> {
  const forms = sdf.closedForms;
  const prices = (claim: 'bondPrice' | 'stripPrice'): [number, StateFunction][] => {
    const priceAt = forms?.[claim]?.bind(forms);
    if (!priceAt) return [];
    return maturities.map((maturity) => {
      const price = lazy(() => {
        if (economy.time === 'continuous' || Number.isInteger(maturity)) return priceAt(maturity);
        throw new NoSolution('a yearly economy prices whole years only');
      });
      return [maturity, (state) => price()(state)];
    });
  };
  const bonds = prices('bondPrice');
  return Object.fromEntries<StateFunction>([
    ...bonds.map(([maturity, price]): [string, StateFunction] => [`bondPrice(${maturity})`, price]),
    ...bonds.map(([maturity, price]): [string, StateFunction] => [
      `bondYield(${maturity})`,
      (state) => -Math.log(price(state)) / maturity,
    ]),
    ...prices('stripPrice').map(([maturity, price]): [string, StateFunction] => [`stripPrice(${maturity})`, price]),
  ]);
}

/** Every closed form that depends on the state, by result name. */
export function stateFunctions(
  model: Model,
  maturities?: ClosedFormOptions['maturities'],
): Record<string, StateFunction> {
  return { ...model.sdf.closedForms?.atState, ...termStructure(model, maturitiesOf(model, maturities)) };
}

/** Yearly moments under the scenario's sample. */
function sampleMoments({ economy, sdf, scenario }: Model): Formulas {
  const { sample, years } = scenario.simulation;
  const moments: Formulas = { ...economy.closedForms?.(sample, years), ...sdf.closedForms?.moments?.(sample, years) };
  const { 'excessReturn.mean': mean, 'excessReturn.sd': sd } = moments;
  if ('sharpeRatio' in moments || !mean || !sd) return moments;
  const derived = (): number => {
    if (sd() === 0) throw new NoSolution('the excess return never varies');
    return mean() / sd();
  };
  return { ...moments, sharpeRatio: derived };
}

/** Every closed form of a model, by result name. None is computed until it is called. */
export function closedForms(model: Model, { at, maturities }: ClosedFormOptions = {}): Formulas {
  const { economy, sdf, scenario } = model;
  const state = stateAt(model, at);
  const functions = stateFunctions(model, maturities);
  const hasOwnStates = state.length > economy.states.length;
  const stationary: Record<string, () => number> = {
    ...(hasOwnStates ? {} : stationaryAverages(economy, functions)),
    ...sdf.closedForms?.ofModel,
  };
  if (scenario.simulation.sample !== 'population' && state.length > 0) {
    // P/D is also a yearly series, whose moments are the sample's. The stationary law gives only the population's.
    delete stationary['priceDividend.mean'];
    delete stationary['priceDividend.sd'];
  }
  const formulas: Formulas = {
    ...Object.fromEntries(Object.entries(functions).map(([name, f]) => [name, () => f(state)])),
    ...stationary,
    ...sampleMoments(model),
  };
  return Object.fromEntries(Object.entries(formulas).map(([name, formula]) => [name, () => namingOverflow(formula)]));
}

/** One closed form at any maturity, as in `bondYield(0.25).mean`. Undefined if the model has none of that name. */
export function closedForm(model: Model, given: string, at?: NamedState): (() => number) | undefined {
  const name = resultName(given);
  const maturity = maturityIn(name) ?? 0;
  const formulas = closedForms(model, {
    at,
    maturities: maturity > 0 && maturity <= LONGEST_MATURITY ? [maturity] : [],
  });
  return Object.hasOwn(formulas, name) ? formulas[name] : undefined;
}

/** Refuses a name that means nothing, with the nearest that does. A name may mean something and have no closed form. */
export function checkResultName(model: Model, given: string, field?: string): void {
  const name = resultName(given);
  const states = stateVariables(model).map((variable) => variable.name);
  const maturity = maturityIn(name) ?? 0;
  const common = commonNames(states, maturity > 0 ? maturity : 1);
  if (common.includes(name) || closedForm(model, name)) return;
  const cure = suggestion(name, [...common, ...Object.keys(closedForms(model))]);
  throw new InputError(`${field ? '' : `${shortened(given)} `}is not the name of a result. ${cure}`, field);
}
