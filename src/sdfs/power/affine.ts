import type { AffineEconomy } from '../../economies/dynamics.js';
import { powerDiscount } from '../epstein-zin/affine/discount.js';
import { priceResults } from '../epstein-zin/affine/results.js';
import { affinePrices } from '../epstein-zin/affine/strips.js';
import type { Market, Sdf } from '../sdf.js';
import type { PowerPreferences } from './preferences.js';

export function powerOnAffine(
  { timePreference, riskAversion }: PowerPreferences,
  economy: AffineEconomy,
  market: Market,
): Pick<Sdf, 'closedForms' | 'warnings'> {
  const isLogLinear = market.method === 'log-linear';
  const prices = affinePrices(economy, powerDiscount(economy, timePreference, riskAversion), isLogLinear);
  return {
    closedForms: {
      method: { name: market.method ?? 'exact', exact: !isLogLinear },
      ...priceResults(economy, prices, market),
    },
  };
}
