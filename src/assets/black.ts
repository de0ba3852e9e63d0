import { NoSolution } from '../errors.js';
import { normalCdf } from '../numerics/normal.js';
import { brent } from '../numerics/roots.js';

/** A European option. `forward` and `strike` are both values today of what changes hands at maturity. */
export interface OptionTerms {
  readonly kind: 'put' | 'call';
  readonly forward: number;
  readonly strike: number;
  readonly maturity: number;
}

/** Black's (1976) formula. */
function blackPrice({ kind, forward, strike, maturity }: OptionTerms, volatility: number): number {
  const sign = kind === 'call' ? 1 : -1;
  const spread = volatility * Math.sqrt(maturity);
  if (spread === 0) return Math.max(sign * (forward - strike), 0);
  const upper = Math.log(forward / strike) / spread + spread / 2;
  return sign * (forward * normalCdf(sign * upper) - strike * normalCdf(sign * (upper - spread)));
}

/** The volatility at which Black's formula gives this price. */
export function impliedVolatility(terms: OptionTerms, price: number): number {
  const gap = (volatility: number): number => blackPrice(terms, volatility) - price;
  const highest = 12 / Math.sqrt(terms.maturity);
  if (!(gap(0) < 0)) throw new NoSolution('the option has no value beyond its exercise, so no volatility fits');
  if (!(gap(highest) > 0)) throw new NoSolution('the option is worth more than any volatility gives');
  return brent(gap, 0, highest);
}
