import { Pooled } from './delta-method.js';
import { type Groups, groupsOf, type Layout, momentNames, noiseOf, regressionNames } from './layout.js';
import type { Smooth } from './smooth.js';

/** A statistic pooled over all years of all paths, or why there is none. */
export type Estimate = { readonly series: string } & (
  | {
      readonly value: number;
      /** Undefined where there is a single unit. */
      readonly se: number | undefined;
      /** The highest power of the series that it averages. Absent for a statistic of logs. */
      readonly order?: number;
      /** Among how many units the sum behind its standard error is in effect shared. */
      readonly support: number;
    }
  | { readonly reason: string }
);

type Found = [name: string, estimate: Estimate];

/** Every statistic of the layout, by result name. Regressions are left out where P/D proves constant. */
export function estimatesOf(layout: Layout, sums: Float64Array, units: number): Record<string, Estimate> {
  const groups = groupsOf(layout);
  const moments = Object.fromEntries(groups.series.flatMap((series) => momentsOf(series, sums, units)));
  const spread = moments['priceDividend.sd'];
  if (!spread || !('value' in spread) || spread.value === 0) return moments;
  return { ...moments, ...Object.fromEntries(groups.regressions.flatMap((one) => regressionOf(one, sums, units))) };
}

function momentsOf(group: Groups['series'][number], sums: Float64Array, units: number): Found[] {
  const { name: series, centre } = group;
  const years = new Pooled(sums, group.years, units);
  const count = years.total(0);
  const estimate = (statistic: Smooth, order: number, pooled = years): Estimate => {
    if (!Number.isFinite(statistic.value)) return { series, reason: `${series} takes values too large to hold` };
    const support = years.support(order === 1 ? 2 : 4);
    return { series, value: statistic.value, se: pooled.standardError(statistic), order, support };
  };
  const named = (found: Estimate[], reason = ''): Found[] =>
    momentNames(series).map((name, i) => [name, found[i] ?? { series, reason }]);
  if (count === 0) return named([], 'every year held a disaster, and was dropped');

  const [first, second, third, fourth] = years.averages();
  const mean = first.plus(centre);
  if (count === 1) return named([estimate(mean, 1)], 'it needs at least two years');
  const variance = second.minus(first.squared());
  if (isRounding(variance, second, centre)) {
    const exactly = (value: number): Estimate => ({ series, value, se: units > 1 ? 0 : undefined, support: units });
    return named([exactly(mean.value), exactly(0)], `${series} is constant in this sample`);
  }

  const sd = variance.sqrt().times(Math.sqrt(count / (count - 1)));
  const cubic = third.minus(first.times(variance.times(3).plus(first.squared())));
  const inner = first.times(variance.times(6).plus(first.squared()));
  const quartic = fourth.minus(first.times(cubic.times(4).plus(inner)));

  // The correlation of successive years, both about their common mean and with their common variance.
  const pairs = new Pooled(sums, group.pairs, units);
  const [sum, squares, product] = pairs.averages();
  const squaredMean = sum.times(0.5).squared();
  const pairVariance = squares.times(0.5).minus(squaredMean);
  const autocorrelation =
    pairs.total(0) < 2 || isRounding(pairVariance, squares, centre)
      ? { series, reason: 'it needs at least two pairs of successive years, and some variation in them' }
      : estimate(product.minus(squaredMean).over(pairVariance), 2, pairs);

  return named([
    estimate(mean, 1),
    estimate(sd, 2),
    estimate(cubic.over(variance.times(variance.sqrt())), 3),
    estimate(quartic.over(variance.squared()), 4),
    autocorrelation,
    estimate(mean.over(sd), 2),
  ]);
}

function regressionOf(group: Groups['regressions'][number], sums: Float64Array, units: number): Found[] {
  const { name: series, horizon } = group;
  const windows = new Pooled(sums, group.windows, units);
  const [slopeName, fitName] = regressionNames(series, horizon);
  const [x, y, xx, xy, yy] = windows.averages();
  const [varianceX, varianceY] = [xx.minus(x.squared()), yy.minus(y.squared())];
  const covariance = xy.minus(x.times(y));
  const slope = covariance.over(varianceX);
  const estimate = (statistic: Smooth, isDefined: boolean): Estimate => {
    if (!isDefined || windows.total(0) < 3 || !Number.isFinite(statistic.value)) {
      return { series, reason: `the windows of ${horizon} years are too few, or do not vary` };
    }
    const support = Math.min(windows.support(3), windows.support(5));
    return { series, value: statistic.value, se: windows.standardError(statistic), support };
  };
  const hasSlope = !isRounding(varianceX, xx, 1);
  return [
    [slopeName, estimate(slope, hasSlope)],
    [fitName, estimate(slope.times(covariance).over(varianceY), hasSlope && !isRounding(varianceY, yy, 1))],
  ];
}

/** Whether rounding, in the data or in the sums, could explain a variance. */
function isRounding(variance: Smooth, meanSquare: Smooth, centre: number): boolean {
  const noise = noiseOf(centre);
  return Number.isFinite(variance.value) && variance.value <= noise * noise + 1e-13 * meanSquare.value;
}
