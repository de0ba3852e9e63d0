import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import type { Results } from '../src/results.js';
import { addTo, bootstrapErrors, sdOfSums, type Tally, withErrors } from './bootstrap.js';
import type { Episode, Growth } from './episodes.js';

/** One series, cut into its disasters and the years of growth outside them. */
export interface History {
  readonly episodes: readonly Episode[];
  readonly normal: readonly Growth[];
}

export interface DisasterSettings {
  readonly threshold: number;
  readonly seed: string | number;
  /** Whether the series are independent, as simulated paths are and countries are not. */
  readonly independent: boolean;
}

const FEWEST_PATHS = 50;
const MOST_GROUPS = 1000;

/** The frequency and the size of disasters, and growth in normal years. */
export function disasterStatistics(histories: readonly History[], settings: DisasterSettings): Results {
  const sizes = histories.flatMap(({ episodes }) => episodes.map(({ size }) => size));
  const growth = histories.flatMap(({ normal }) => normal.map((year) => year.growth));
  // Barro and Jin (2011): 1/(1 − size) is Pareto, so its log less that of the threshold is exponential.
  const excess = (size: number): number => Math.max(0, Math.log1p(-settings.threshold) - Math.log1p(-size));
  const totalExcess = sum(sizes.map(excess));
  const noNormalYear = 'no year of growth lies outside a disaster';
  const noDisaster = 'no fall reaches the threshold';
  const values = {
    'disasters.probability': growth.length > 0 ? sizes.length / growth.length : noNormalYear,
    'disasters.meanSize': sizes.length > 0 ? mean(sizes) : noDisaster,
    'disasters.powerLaw.exponent':
      sizes.length > 1 && totalExcess > 1e-9
        ? sizes.length / totalExcess
        : 'it takes two disasters, and one past the threshold',
    'normalGrowth.mean': growth.length > 0 ? mean(growth) : noNormalYear,
    'normalGrowth.sd': growth.length > 1 ? sampleStandardDeviation(growth) : 'it takes two normal years',
  };

  // Wars and depressions strike many countries at once, so a panel is resampled by calendar year, all countries together.
  const serial = !settings.independent || histories.length < FEWEST_PATHS;
  const units = new Map<number, Tally>();
  const add = (series: number, year: number, part: Tally): void => {
    const key = serial ? year : series % MOST_GROUPS;
    const tally = units.get(key);
    if (tally) addTo(tally, part);
    else units.set(key, part);
  };
  const centre = growth.length > 0 ? mean(growth) : 0;
  histories.forEach(({ episodes, normal }, series) => {
    for (const { peak, size } of episodes) add(series, peak + 1, [1, size, excess(size), 0, 0, 0]);
    for (const { year, growth } of normal) add(series, year, [0, 0, 0, 1, growth - centre, (growth - centre) ** 2]);
  });
  const errors = bootstrapErrors(
    [...units].sort(([a], [b]) => a - b).map(([, tally]) => tally),
    ([count, sizeSum, excessSum, years, growthSum, squares]) => ({
      // With no disaster in the data every resample agrees, which is no measure of the error.
      'disasters.probability': sizes.length > 0 ? count / years : Number.NaN,
      'disasters.meanSize': sizes.length > 1 ? sizeSum / count : Number.NaN,
      'disasters.powerLaw.exponent': count / excessSum,
      'normalGrowth.mean': growthSum / years,
      'normalGrowth.sd': sdOfSums(years, growthSum, squares),
    }),
    { seed: settings.seed, serial },
  );
  return {
    'disasters.count': { value: sizes.length },
    normalYears: { value: growth.length },
    ...withErrors(values, errors),
  };
}
