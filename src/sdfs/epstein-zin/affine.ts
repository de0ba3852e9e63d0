import type { AffineEconomy } from '../../economies/dynamics.js';
import { NoSolution } from '../../errors.js';
import { affineFunction } from '../../state.js';
import type { Market, Sdf } from '../sdf.js';
import { recursiveDiscount } from './affine/discount.js';
import { linearise } from './affine/growth-rate.js';
import { alongPaths } from './affine/increment.js';
import { logLinearRatio } from './affine/prices.js';
import { priceResults } from './affine/results.js';
import { affinePrices } from './affine/strips.js';
import { requireFiniteUtility, utilityGrowth } from './affine/utility.js';
import type { RecursivePreferences } from './preferences.js';

export function epsteinZinOnAffine(preferences: RecursivePreferences, economy: AffineEconomy, market: Market): Sdf {
  requireFiniteUtility(preferences, economy);
  const { timePreference, riskAversion, eis } = preferences;
  const { mean } = economy.dynamics;
  const value = linearise(utilityGrowth(economy, riskAversion), mean, timePreference, 1 - 1 / eis);
  if (!value) throw new NoSolution('the approximation has no solution.');
  const discount = recursiveDiscount(preferences, economy, value.slope);
  const isLogLinear = market.method === 'log-linear';
  const wealth = logLinearRatio(
    value.payout,
    value.slope.map((b) => (1 - 1 / eis) * b),
    mean,
  );
  const prices = {
    ...affinePrices(economy, discount, isLogLinear),
    wealth: () => wealth,
    valueSlope: () => value.slope,
  };
  return {
    ...alongPaths({
      riskAversion,
      trend: affineFunction(discount.trend),
      level: affineFunction([0, ...discount.exposure]),
    }),
    closedForms: {
      method: { name: isLogLinear ? 'log-linear' : 'integration', exact: eis === 1 && !isLogLinear },
      ...priceResults(economy, prices, market),
    },
  };
}
