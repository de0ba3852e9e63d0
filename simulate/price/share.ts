import type { Column, Kernel } from '../../src/kernel/kernel.js';
import { INTERNAL } from '../../src/paths/columns.js';
import type { DiscountedPaths } from '../../src/paths/discounted.js';
import { compose, type Prices, usable } from '../../src/paths/returns.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { StateFunction } from '../../src/state.js';

export const LOG_VALUATION = `${INTERNAL}log valuation`;

/** The log of P/D, or of a reduced-form payoff's price; or the reason why equity has no price. */
export function logValuation(model: Model, prices: Prices): StateFunction | string {
  const valuation = model.equity.paysDividends
    ? usable(prices.priceDividend, 'priceDividend', model)
    : usable(prices.payoffPrice, 'stripPrice', model);
  return typeof valuation === 'string' ? valuation : compose(Math.log, valuation);
}

/** The log price of equity over today's. A reduced-form asset pays nothing out, so its price compounds its returns. */
export class SharePrice {
  readonly logPrice: Column;

  constructor(
    private readonly kernel: Kernel,
    private readonly paths: DiscountedPaths,
    private readonly paysDividends: boolean,
  ) {
    this.logPrice = kernel.column();
  }

  start(): void {
    this.logPrice.fill(0);
  }

  advance(): void {
    const { kernel, logPrice } = this;
    const { step, logDividend } = this.paths.paths;
    kernel.addScaled(logPrice, 1, logDividend);
    kernel.addScaled(logPrice, -1, step.before[LOG_VALUATION]);
    if (this.paysDividends) kernel.addScaled(logPrice, 1, step.after[LOG_VALUATION]);
  }
}
