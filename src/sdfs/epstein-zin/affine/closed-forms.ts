import type { AffineEconomy } from '../../../economies/dynamics.js';
import type { ClosedForms, Market } from '../../sdf.js';
import type { Solved } from './methods.js';
import { priceResults } from './results.js';

export function closedFormsOf(economy: AffineEconomy, market: Market, { method, prices }: Solved): ClosedForms {
  const dividends = prices.claims(market.equity);
  const results = priceResults(economy, prices, market, dividends);
  return { method, ...results };
}
