import type { IidEconomy } from '../../economies/iid/economy.js';
import { jumpCumulant, tiltedProbability } from '../../economies/yearly/disasters.js';
import type { Market, Sdf } from '../sdf.js';
import { iidClosedForms } from '../yearly/iid/closed-forms.js';
import { growthCumulant, iidIncrement } from '../yearly/iid/discount.js';
import { expectedPut, yearlyJumps } from '../yearly/iid/put.js';
import { utilityWarnings } from '../yearly/utility-warning.js';
import type { TiltPreferences } from './preferences.js';

const NORMALISER = "the tilt's normaliser";

/** The Kullback-Leibler divergence of the tilted law of a year's growth from the true one. */
function relativeEntropy({ volatility, disasters }: IidEconomy, tailAversion: number): number {
  const tiltedJump = tiltedProbability(disasters, -tailAversion) * disasters.sizes.centralMoments(-tailAversion)[0];
  const jumps = -tailAversion * tiltedJump - jumpCumulant(disasters, -tailAversion, NORMALISER);
  return Math.max((tailAversion * volatility) ** 2 / 2 + jumps, 0);
}

/** The distance is E (1 − L)⁺ for the likelihood ratio L, which is a put on L struck at 1. */
function totalVariation({ volatility, disasters }: IidEconomy, tailAversion: number): number {
  const variance = (tailAversion * volatility) ** 2;
  const mean = -variance / 2 - jumpCumulant(disasters, -tailAversion, NORMALISER);
  return expectedPut(mean, variance, yearlyJumps(disasters.probability, disasters.sizes, 0, -tailAversion), 1, 1);
}

export function tiltOnIid(
  { timePreference, riskAversion, tailAversion }: TiltPreferences,
  economy: IidEconomy,
  market: Market,
): Sdf {
  const discount = {
    logScale: -timePreference - growthCumulant(economy, -tailAversion, NORMALISER),
    aversion: riskAversion + tailAversion,
  };
  const closedForms = iidClosedForms(discount, economy, market);
  return {
    logIncrement: iidIncrement(discount),
    warnings: utilityWarnings(closedForms, []),
    closedForms: {
      ...closedForms,
      ofModel: {
        ...closedForms.ofModel,
        'disasterProbability.tilted': () => tiltedProbability(economy.disasters, -tailAversion),
        relativeEntropy: () => relativeEntropy(economy, tailAversion),
        totalVariation: () => totalVariation(economy, tailAversion),
        'totalVariation.pinsker': () => Math.sqrt(relativeEntropy(economy, tailAversion) / 2),
        effectiveRiskAversion: () => discount.aversion,
        discountFactor: () => Math.exp(-timePreference),
      },
    },
  };
}
