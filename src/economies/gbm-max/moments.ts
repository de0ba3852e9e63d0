import { sizeFormulas } from '../../disasters/formulas.js';
import { aboutZero, certain, fromCumulants, scaled } from '../../numerics/moments.js';
import type { Formulas } from '../../results.js';
import type { Sample } from '../../sample.js';
import { momentFormulas, type SeriesLaw, seriesFormulas } from '../series.js';
import type { GbmMaxEconomy } from './economy.js';
import { type Motion, tailExponent } from './motion.js';
import { meanLocalTime, stationaryQuantile } from './stationary.js';
import { endOfYear, isSteady, observedMotion, settled } from './yearly-law.js';

/** Those of Table 2 of Guasoni and Huberman (2015). */
const QUANTILES = [0.01, 0.05, 0.1, 0.5];

/** The log growth of a lognormal stream that moves by exp(exposure Z) in each fall. */
export function logGrowthLaw({ falls }: Motion, drift: number, variance: number, exposure: number): SeriesLaw {
  const [first, second, third, fourth] = aboutZero(scaled(falls?.sizes.centralMoments() ?? certain(0), exposure));
  const rate = falls?.intensity ?? 0;
  return {
    moments: () =>
      fromCumulants([drift - variance / 2 + rate * first, variance + rate * second, rate * third, rate * fourth]),
  };
}

export function economyFormulas(
  { motion, growth, yearlyLaws }: GbmMaxEconomy,
  sample: Sample,
  years: number,
): Formulas {
  const observed = observedMotion(motion, sample);
  const count = observed.falls?.intensity ?? 0;
  const ratio = yearlyLaws(sample, years).map((law) =>
    seriesFormulas(
      'peakRatio',
      endOfYear(law, (depth) => Math.exp(-depth), isSteady(motion, sample)),
    ),
  );
  return {
    noDisasterProbability: () => Math.exp(-(motion.falls?.intensity ?? 0) * years),
    ...momentFormulas({
      consumptionGrowth: logGrowthLaw(observed, growth.drift[0], motion.variance, 1),
      disasters: { moments: () => fromCumulants([count, count, count, count]) },
    }),
    ...(motion.falls && sizeFormulas(motion.falls.sizes)),
    ...settled(ratio),
    peakRatioExponent: () => {
      meanLocalTime(motion);
      return tailExponent(motion);
    },
    ...Object.fromEntries(QUANTILES.map((p) => [`peakRatioQuantile(${p})`, () => stationaryQuantile(motion, p)])),
  };
}
