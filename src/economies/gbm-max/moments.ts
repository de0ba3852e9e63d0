import type { Formulas } from '../../results.js';
import type { Sample } from '../../sample.js';
import type { GbmMaxEconomy } from './economy.js';
import { type Motion, tailExponent } from './motion.js';
import { meanLocalTime, stationaryQuantile } from './stationary.js';
import { endOfYear, isSteady, observedMotion, type SeriesLaw, seriesFormulas, settled } from './yearly-law.js';

/** Those of Table 2 of Guasoni and Huberman (2015). */
const QUANTILES = [0.01, 0.05, 0.1, 0.5];

/** Independent years, from their first four cumulants. */
export function independentYears(cumulant: (order: number) => number): SeriesLaw {
  return {
    mean: () => cumulant(1),
    central: (order) => cumulant(order) + (order === 4 ? 3 * cumulant(2) ** 2 : 0),
    autocovariance: () => 0,
  };
}

/** The log growth of a lognormal stream that moves by exp(exposure Z) in each fall. */
export function logGrowthLaw({ falls }: Motion, drift: number, variance: number, exposure: number): SeriesLaw {
  const [mean, second, third, fourth] = falls ? falls.sizes.centralMoments() : [0, 0, 0, 0];
  const ofFall = [
    mean,
    second + mean ** 2,
    third + 3 * mean * second + mean ** 3,
    fourth + 4 * mean * third + 6 * mean ** 2 * second + mean ** 4,
  ];
  const between = [drift - variance / 2, variance, 0, 0];
  return independentYears(
    (order) => between[order - 1] + (falls?.intensity ?? 0) * exposure ** order * ofFall[order - 1],
  );
}

export function economyFormulas(
  { motion, growth, yearlyLaws }: GbmMaxEconomy,
  sample: Sample,
  years: number,
): Formulas {
  const observed = observedMotion(motion, sample);
  const ratio = yearlyLaws(sample, years).map((law) =>
    seriesFormulas(
      'peakRatio',
      endOfYear(law, (depth) => Math.exp(-depth), isSteady(motion, sample)),
    ),
  );
  return {
    noDisasterProbability: () => Math.exp(-(motion.falls?.intensity ?? 0) * years),
    ...seriesFormulas('consumptionGrowth', logGrowthLaw(observed, growth.drift[0], motion.variance, 1)),
    ...seriesFormulas(
      'disasters',
      independentYears(() => observed.falls?.intensity ?? 0),
    ),
    ...settled(ratio),
    peakRatioExponent: () => {
      meanLocalTime(motion);
      return tailExponent(motion);
    },
    ...Object.fromEntries(QUANTILES.map((p) => [`peakRatioQuantile(${p})`, () => stationaryQuantile(motion, p)])),
  };
}
