import { InputError, NoSolution } from '../../src/errors.js';
import type { Formulas } from '../../src/results.js';
import { closedForms } from '../../src/scenario/closed-forms.js';
import { resolveModel } from '../../src/scenario/model.js';
import type { Model } from '../../src/scenario/scenario.js';
import { type NamedState, namedState } from '../../src/scenario/state-at.js';
import type { Finding } from '../check.js';
import { boundFindings } from '../identities/bounds.js';
import { equality, worst } from '../identities/exact.js';
import { TWINS, type Twin } from '../identities/twins.js';
import { valuationFindings } from '../identities/valuation.js';
import type { Context, Rebuild } from './section.js';
import { visitedState } from './states.js';

const MATURITIES = [1, 10];
const COMPARED = [
  ...['riskFreeRate', 'billRate', 'priceDividend', 'wealthConsumption', 'equityPremium', 'equityVolatility'],
  ...MATURITIES.flatMap((maturity) => [`bondPrice(${maturity})`, `stripPrice(${maturity})`]),
  ...['noDisasterProbability', 'consumptionGrowth.mean', 'excessReturn.mean'],
];

function twinFindings(model: Model, twin: Twin, at: NamedState, own: Formulas, rebuild: Rebuild): Finding[] {
  const { scenario } = model;
  if (twin.economies?.includes(scenario.economy.type) === false) return [];
  if (twin.sdfs?.includes(scenario.sdf.type) === false) return [];
  const changes = twin.of(model, rebuild);
  const other = changes && rebuild({ ...scenario, ...changes });
  // A method may be exact for one way of writing a model and not for the other.
  if (!other || (other.sdf.closedForms?.method?.exact === false) !== (model.sdf.closedForms?.method?.exact === false))
    return [];
  const shared = other.economy.states.flatMap(({ name }) => (name in at ? [[name, at[name]]] : []));
  const theirs = closedForms(other, { at: Object.fromEntries(shared), maturities: MATURITIES });
  const common = COMPARED.filter((name) => name in own && name in theirs);
  return worst(common.flatMap((name) => equality(`${twin.name}: ${name}`, theirs[name], own[name])));
}

/** What must hold among the closed forms, of this model and of the same model written another way. Nothing is drawn. */
export function identityFindings(model: Model, { loaded }: Context): Finding[] {
  const rebuild: Rebuild = ({ observed: _, calibration: __, ...scenario }) => {
    try {
      return resolveModel(scenario, {}, loaded);
    } catch (error) {
      if (error instanceof NoSolution || error instanceof InputError) return undefined;
      throw error;
    }
  };
  const at = namedState(model, visitedState(model, 1));
  const own = closedForms(model, { at, maturities: MATURITIES });
  return [
    ...valuationFindings(model, rebuild),
    ...boundFindings(model, closedForms(model, { maturities: MATURITIES })),
    ...TWINS.flatMap((twin) => twinFindings(model, twin, at, own, rebuild)),
  ];
}
