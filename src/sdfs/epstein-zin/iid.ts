import type { IidEconomy } from '../../economies/iid/economy.js';
import { jumpCumulant } from '../../economies/yearly/disasters.js';
import { log1pOver } from '../../numerics/stable.js';
import type { Market, Sdf } from '../sdf.js';
import { iidClosedForms } from '../yearly/iid/closed-forms.js';
import { iidIncrement } from '../yearly/iid/discount.js';
import { noUtility } from '../yearly/no-utility.js';
import type { RecursivePreferences } from './preferences.js';

/** log G = K(a)/a, the certainty equivalent of log growth, with its limit at a = 0. */
function certainGrowth({ meanLogGrowth, volatility, disasters }: IidEconomy, a: number): number {
  const cumulant = jumpCumulant(disasters, a, 'the cost of risk');
  const jumps =
    Math.abs(cumulant) < 0.1 ? log1pOver(a, disasters.probability * disasters.sizes.growthMoment(a)) : cumulant / a;
  return meanLogGrowth + (a * volatility ** 2) / 2 + jumps;
}

/** Utility is a constant multiple of consumption, so M = β G^(riskAversion − 1/eis) exp(−riskAversion × log growth). */
export function epsteinZinOnIid(
  { timePreference, riskAversion, eis }: RecursivePreferences,
  economy: IidEconomy,
  market: Market,
): Sdf {
  const logGrowth = certainGrowth(economy, 1 - riskAversion);
  const logRatio = -timePreference + (1 - 1 / eis) * logGrowth;
  if (!(logRatio < 0)) throw noUtility(logRatio, eis);
  const discount = { logScale: -timePreference + (riskAversion - 1 / eis) * logGrowth, aversion: riskAversion };
  return { logIncrement: iidIncrement(discount), closedForms: iidClosedForms(discount, economy, market) };
}
