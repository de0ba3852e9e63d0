import type { Step, Tracked } from '../economies/step.js';
import { NoSolution } from '../errors.js';
import type { Column, Kernel } from '../kernel/kernel.js';
import { evaluate } from '../results.js';
import type { Model } from '../scenario/scenario.js';
import { affineFunction, constantAffine, isConstant, type State, type StateFunction } from '../state.js';
import { INTERNAL } from './columns.js';
import { stateNames } from './paths.js';

/** The prices from which returns follow, as functions of all the states. One that does not exist throws NoSolution. */
export interface Prices {
  readonly billRate?: StateFunction;
  readonly priceDividend?: StateFunction;
  /** For equity that pays no dividends: the price of next year's payoff. */
  readonly payoffPrice?: StateFunction;
}

/** An asset's log return over a step. */
export interface ReturnRule extends Tracked {
  /** True if it is the same on every path and in every step. */
  readonly isConstant?: boolean;
  apply(step: Step, logDividend: Column, out: Column): void;
}

/** Each is a rule, or the reason why there is none. */
export interface Returns {
  readonly bill: ReturnRule | string;
  readonly equity: ReturnRule | string;
  readonly priceDividend: StateFunction | string;
}

const BILL = `${INTERNAL}bill`;
export const LOG_PRICE = `${INTERNAL}log price`;
const PAYOUT = `${INTERNAL}payout`;

export function typicalState({ economy, sdf }: Model): State {
  return [
    ...economy.states.map(({ typical }) => typical),
    ...Object.values(sdf.states ?? {}).map((own) => own.initial),
  ];
}

export function closedFormPrices({ sdf: { closedForms } }: Model): Prices {
  const stripPrice = closedForms?.stripPrice?.bind(closedForms);
  return {
    billRate: closedForms?.atState?.billRate,
    priceDividend: closedForms?.atState?.priceDividend,
    payoffPrice: stripPrice && ((state) => stripPrice(1)(state)),
  };
}

/** outer(f), which stays marked as constant if f is. */
export function compose(outer: (value: number) => number, f: StateFunction): StateFunction {
  if (f.affine && isConstant(f.affine)) return affineFunction(constantAffine(outer(f.affine[0]), f.affine.length - 1));
  return (state) => outer(f(state));
}

/** The function, or why it has no value. */
export function usable(f: StateFunction | undefined, name: string, model: Model): StateFunction | string {
  const { value, reason } = evaluate(() => {
    if (!f) throw new NoSolution(`the SDF has no closed form for ${name}`);
    return f(typicalState(model));
  });
  return value === null ? (reason as string) : (f as StateFunction);
}

/** The bill is rolled over, and loses by each default. */
function billRule(kernel: Kernel, model: Model, billRate: StateFunction): ReturnRule {
  const { closedForms } = model.sdf;
  const yearly = model.economy.time === 'yearly';
  const isSafe = model.bill.defaultProbability * model.bill.lossShare === 0 && !closedForms?.addToBillReturn;
  return {
    isConstant: yearly && isSafe && stateNames(model).length === 0,
    ...(yearly ? { values: { [BILL]: compose(Math.log1p, billRate) } } : { integrals: { [BILL]: billRate } }),
    apply(step, _, out) {
      kernel.combine(out, 0, 1, yearly ? step.before[BILL] : step.integral[BILL], 1, step.logRecovery);
      closedForms?.addToBillReturn?.(step, out);
    },
  };
}

/** R = (D'/D)(1 + G')/G with a dividend at the year's end, and (D'/D)(G'/G) exp ∫1/G with dividends reinvested. */
function equityRule(kernel: Kernel, model: Model, priceDividend: StateFunction): ReturnRule {
  const logPrice = compose(Math.log, priceDividend);
  if (model.economy.time === 'yearly') {
    return {
      values: { [LOG_PRICE]: logPrice, [PAYOUT]: compose(Math.log1p, priceDividend) },
      apply(step, logDividend, out) {
        kernel.combine(out, 0, 1, step.after[PAYOUT], -1, step.before[LOG_PRICE]);
        kernel.addScaled(out, 1, logDividend);
      },
    };
  }
  return {
    values: { [LOG_PRICE]: logPrice },
    integrals: { [PAYOUT]: compose((ratio) => 1 / ratio, priceDividend) },
    apply(step, logDividend, out) {
      kernel.combine(out, 0, 1, step.after[LOG_PRICE], -1, step.before[LOG_PRICE]);
      kernel.addScaled(out, 1, step.integral[PAYOUT]);
      kernel.addScaled(out, 1, logDividend);
    },
  };
}

function onePeriodRule(kernel: Kernel, payoffPrice: StateFunction): ReturnRule {
  return {
    values: { [LOG_PRICE]: compose(Math.log, payoffPrice) },
    apply: (step, logDividend, out) => kernel.combine(out, 0, 1, logDividend, -1, step.before[LOG_PRICE]),
  };
}

export const NO_DIVIDENDS = 'a reduced-form return has no dividends';

export function returnRules(kernel: Kernel, model: Model, prices: Prices): Returns {
  const billRate = usable(prices.billRate, 'billRate', model);
  const bill = typeof billRate === 'string' ? billRate : billRule(kernel, model, billRate);
  if (!model.equity.paysDividends) {
    const price = usable(prices.payoffPrice, 'stripPrice', model);
    return {
      bill,
      equity: typeof price === 'string' ? price : onePeriodRule(kernel, price),
      priceDividend: NO_DIVIDENDS,
    };
  }
  const priceDividend = usable(prices.priceDividend, 'priceDividend', model);
  const equity = typeof priceDividend === 'string' ? priceDividend : equityRule(kernel, model, priceDividend);
  return { bill, equity, priceDividend };
}
