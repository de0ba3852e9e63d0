import { NoSolution } from '../../src/errors.js';
import { integrate, panels } from '../../src/numerics/quadrature.js';
import { sum } from '../../src/numerics/stable.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';
import type { Payment } from './plan.js';

function known(value: number | undefined): number {
  if (value === undefined) throw new NoSolution('there is no closed form');
  return value;
}

/** The value today of the dividends up to a maturity. The panels crowd towards 0, where a strip may go like √T. */
function dividendsUntil({ economy, sdf }: Model, maturity: number, state: State): number {
  const strip = (time: number): number => known(sdf.closedForms?.stripPrice?.(time)(state));
  if (economy.time === 'yearly') return sum(Array.from({ length: maturity }, (_, i) => strip(i + 1)));
  const edges = [0, 1 / 1024, 1 / 128, 1 / 16, 1 / 4, 1 / 2, 1].map((share) => share * maturity);
  return integrate(panels(edges, 12), strip);
}

export function priceDividendAt({ sdf }: Model, state: State): number {
  return known(sdf.closedForms?.atState?.priceDividend?.(state));
}

/** The closed form of a payment's price. Throws NoSolution where there is none. */
export function referencePrice(model: Model, payment: Payment, state: State): number {
  const forms = model.sdf.closedForms;
  const { time } = payment;
  const bond = (): number => known(forms?.bondPrice?.(time)(state));
  // The share at maturity is today's share less the dividends on the way.
  const share = (): number =>
    model.equity.paysDividends ? 1 - dividendsUntil(model, time, state) / priceDividendAt(model, state) : 1;
  const put = (strike: number): number => known(forms?.putPrice?.(time, strike)(state));
  switch (payment.kind) {
    case 'bond':
      return bond();
    case 'strip':
      return known(forms?.stripPrice?.(time)(state));
    case 'share':
      return share();
    case 'put':
      return put(payment.strike);
    case 'call':
      return put(payment.strike) + share() - payment.strike * bond();
    default:
      return known(undefined);
  }
}
