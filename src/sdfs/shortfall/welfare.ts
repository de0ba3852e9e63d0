import type { GbmMaxEconomy } from '../../economies/gbm-max/economy.js';
import { NoSolution } from '../../errors.js';
import { log1pOver } from '../../numerics/stable.js';
import { type Formulas, lazy } from '../../results.js';
import type { Perpetuity } from './claim.js';
import type { ShortfallPreferences } from './preferences.js';

/**
 * The cost of fluctuations, against a riskless economy, with both starting at their peaks. Lifetime utility is the
 * utility flow times the wealth-consumption ratio, so the equivalent growth is the one that gives the same ratio.
 * Equation 104 of Guasoni and Huberman (2015) lacks an Itô term, and is not used.
 */
export function welfare(
  { timePreference, riskAversion, shortfallAversion }: ShortfallPreferences,
  { growth, motion, peakDecay }: GbmMaxEconomy,
  wealth: () => Perpetuity,
): Formulas {
  const { falls, variance } = motion;
  const jumpGrowth = (power: number): number => (falls ? falls.intensity * falls.sizes.growthMoment(power) : 0);
  const meanGrowth = growth.drift[0] + jumpGrowth(1);
  const curvature = (riskAversion - 1) * (1 - shortfallAversion);
  /** The g for which the wealth-consumption ratio at the peak is 1/(timePreference + curvature × g). */
  const ratioGrowth = (belowPeak: number): number =>
    (belowPeak + shortfallAversion * peakDecay) / (1 - shortfallAversion);
  const actual = lazy(() => {
    const certain = growth.drift[0] - (riskAversion * variance) / 2 + jumpGrowth(1 - riskAversion);
    return certain - shortfallAversion * wealth().peakYield;
  });
  // Consumption that shrinks faster than the peak decays never returns to the peak.
  const equivalent = (): number => (actual() < -peakDecay ? actual() : ratioGrowth(actual()));
  return {
    equivalentGrowth: equivalent,
    'welfareCost.growth': () => meanGrowth - equivalent(),
    'welfareCost.shareOfGrowth': () => {
      if (meanGrowth <= 0) throw new NoSolution('mean growth is not positive: see welfareCost.growth');
      return 1 - equivalent() / meanGrowth;
    },
    'welfareCost.level': () => {
      const risky = ratioGrowth(actual());
      const riskless = meanGrowth < -peakDecay ? ratioGrowth(meanGrowth) : meanGrowth;
      if (timePreference + curvature * riskless <= 0) throw new NoSolution('utility without fluctuations is infinite');
      return Math.expm1(log1pOver(curvature, (riskless - risky) / (timePreference + curvature * risky)));
    },
  };
}
