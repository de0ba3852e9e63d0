import { impliedVolatility } from '../../src/assets/black.js';
import { NoSolution } from '../../src/errors.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { Group } from './plan.js';

/** A result, as a function of the prices of a group's payments, which it reads by index. */
export interface Quote {
  readonly name: string;
  of(price: (payment: number) => number): number;
}

/**
 * The dividends beyond the horizon, if strips go on falling at the rate at which they fell over one third of it:
 * a geometric series in a yearly economy, and its integral in continuous time.
 */
export function equityTail({ economy }: Model, horizon: number, earlier: number, later: number, last: number): number {
  const decay = Math.log(earlier / later) / (horizon / 3);
  if (last === 0) return 0;
  if (!(decay > 0)) {
    throw new NoSolution(
      `strips are not falling by year ${horizon}, so equity may have no finite price. Try a longer --horizon`,
    );
  }
  return last / (economy.time === 'yearly' ? Math.expm1(decay) : decay);
}

function optionQuotes({ time, payments }: Group): Quote[] {
  const strikes = payments.flatMap((payment, i) =>
    payment.kind === 'put' ? [{ strike: payment.strike, put: i }] : [],
  );
  return [
    { name: `prepaidForward(${time})`, of: (price) => price(1) },
    ...strikes.flatMap(({ strike, put }): Quote[] => [
      { name: `putPrice(${time},${strike})`, of: (price) => price(put) },
      { name: `callPrice(${time},${strike})`, of: (price) => price(put + 1) },
      {
        name: `impliedVolatility(${time},${strike})`,
        of(price) {
          const terms = { forward: price(1), strike: strike * price(0), maturity: time };
          // The option that is out of the money is all time value, so rounding cannot swamp it.
          return terms.strike < terms.forward
            ? impliedVolatility({ ...terms, kind: 'put' }, price(put))
            : impliedVolatility({ ...terms, kind: 'call' }, price(put + 1));
        },
      },
    ]),
  ];
}

/** The results that a group gives. */
export function quotesOf(model: Model, group: Group): Quote[] {
  const { time, payments } = group;
  switch (group.subject) {
    case 'bond':
      return [
        { name: `bondPrice(${time})`, of: (price) => price(0) },
        { name: `bondYield(${time})`, of: (price) => -Math.log(price(0)) / time },
      ];
    case 'strip':
      return [{ name: `stripPrice(${time})`, of: (price) => price(0) }];
    case 'equity':
      return [
        { name: 'priceDividend', of: (price) => price(0) + equityTail(model, time, price(2), price(3), price(3)) },
      ];
    case 'options':
      return optionQuotes(group);
    case 'own':
      return payments.flatMap((payment, i) =>
        payment.kind === 'own' ? [{ name: payment.name, of: (price) => price(i) }] : [],
      );
  }
}
