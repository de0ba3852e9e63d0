import { type FittedPrices, fitReport, pricesOf } from '../../simulate/fit/fitted.js';
import { EQUITIES } from '../../src/assets/equities.js';
import type { Kernel } from '../../src/kernel/kernel.js';
import { compose, type ReturnRule, returnRules, usable } from '../../src/paths/returns.js';
import { lazy } from '../../src/results.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { StateFunction } from '../../src/state.js';
import { approximationIn } from '../scenario/section.js';
import type { Holding } from './experiment.js';

/** A fit's error is a root mean square over the stationary law, and is larger at the edges where paths also start. */
const FIT_MARGIN = 6;

export interface Asset {
  readonly name: string;
  /** Its log returns over a year's steps sum to the year's. */
  readonly rule: ReturnRule;
  readonly approximation?: string;
  /** The error of a fitted price, as a return. */
  readonly fitError?: number;
}

/** The model whose dividends are what the holding pays. */
export function modelHolding(model: Model, holding: Holding): Model {
  if (holding === 'bonds' || holding === 'equity') return model;
  const leverage = holding === 'wealth' ? 1 : model.scenario.sdf.riskAversion;
  return { ...model, equity: EQUITIES[0].create({ leverage }, model.economy) };
}

/** Bought at the start of each year, and paid at its end. */
function oneYearClaim(model: Model, kernel: Kernel, claim: 'bondPrice' | 'stripPrice'): Asset[] {
  const forms = model.sdf.closedForms;
  const priceAt = forms?.[claim]?.bind(forms);
  if (!priceAt) return [];
  const formula = lazy(() => priceAt(1));
  const price = usable((state) => formula()(state), claim, model);
  if (typeof price === 'string') return [];
  const column = `log ${claim}(1)`;
  const rule: ReturnRule = {
    values: { [column]: compose(Math.log, formula() as StateFunction) },
    apply(step, logDividend, out) {
      const isBought = Number.isInteger(step.time);
      kernel.combine(out, 0, Number(claim === 'stripPrice'), logDividend, -Number(isBought), step.before[column]);
    },
  };
  return [{ name: claim === 'bondPrice' ? 'one-year bond' : 'one-year strip', rule }];
}

/** The assets of a holding whose prices are known, in closed form or by a fit. */
export function assetsOf(model: Model, kernel: Kernel, holding: Holding, fitted?: FittedPrices): Asset[] {
  if (holding === 'beliefs') return [];
  const wealth = { priceDividend: model.sdf.closedForms?.atState?.wealthConsumption };
  const { bill, equity } = returnRules(kernel, model, holding === 'wealth' ? wealth : pricesOf(model, fitted));
  const { billRateError = 0, priceError = 0 } = fitted ? fitReport(model, fitted) : {};
  const known = (name: string, rule: ReturnRule | string, more: Partial<Asset>): Asset[] =>
    typeof rule === 'string' ? [] : [{ name, rule, ...more }];
  if (holding === 'wealth') {
    return known('wealth', equity, { approximation: approximationIn(model, 'wealthConsumption') });
  }
  if (holding === 'bonds') {
    return [
      ...known('bill', bill, { fitError: FIT_MARGIN * billRateError }),
      ...oneYearClaim(model, kernel, 'bondPrice'),
    ];
  }
  return [
    ...known('equity', equity, {
      approximation: approximationIn(model, 'priceDividend'),
      fitError: FIT_MARGIN * priceError,
    }),
    ...(model.equity.paysDividends ? oneYearClaim(model, kernel, 'stripPrice') : []),
  ];
}
