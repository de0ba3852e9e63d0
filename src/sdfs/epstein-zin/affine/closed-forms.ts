import type { AffineEconomy } from '../../../economies/dynamics.js';
import type { ClosedForms, Market } from '../../sdf.js';
import type { Solved } from './methods.js';
import { infiniteMoments, yearlyMoments } from './moments.js';
import { priceResults } from './results.js';
import { varianceHorizon } from './second-moment.js';

export function closedFormsOf(
  economy: AffineEconomy,
  market: Market,
  { method, prices, discount, affine }: Solved,
): ClosedForms {
  const results = priceResults(economy, prices, market);
  const { billRate, priceDividend } = results.atState;
  const assets = { ...market, economy, discount, billRate, priceDividend };
  return {
    method,
    ...results,
    ofModel: {
      ...results.ofModel,
      hansenJagannathanBound() {
        const moments = yearlyMoments(assets, 'population', 1);
        return moments['sdf.sd']() / moments['sdf.mean']();
      },
    },
    moments: (sample, years) => yearlyMoments(assets, sample, years),
    infiniteMoment: infiniteMoments(assets),
    varianceHorizon: affine && varianceHorizon(economy, affine, market.equity),
  };
}
