import { dividendMoments } from '../../../economies/affine/moments.js';
import { logGrowthLaw } from '../../../economies/jump-diffusion/moments.js';
import { squareRootLaw } from '../../../economies/jump-diffusion/square-root-law.js';
import { momentFormulas, seriesFormulas } from '../../../economies/series.js';
import { NoSolution } from '../../../errors.js';
import { binomial } from '../../../numerics/binomial.js';
import { aboutMean } from '../../../numerics/moments.js';
import { remembered } from '../../../remembered.js';
import { type Formulas, lazy } from '../../../results.js';
import type { Sample } from '../../../sample.js';
import { type SquareRootMeans, squareRootMeans } from './feynman-kac.js';
import type { Assets, Powers, YearlyMeans } from './products.js';
import { riccatiMeans } from './riccati-means.js';

/** A yearly series as offset + unit × X, where X is of order 1 and known by its moments about zero. */
interface RawSeries {
  readonly offset: number;
  unit(): number;
  isFinite(order: number): boolean;
  raw(order: number): number;
  /** The mean of X times next year's X. */
  readonly product?: () => number;
}

/** A power of a series, as a sum of products of returns. */
type Expansion = (order: number) => readonly (readonly [weight: number, Powers])[];

const EXPANSIONS: Readonly<Record<string, Expansion>> = {
  billReturn: (order) => [[1, { equity: 0, bill: order }]],
  equityReturn: (order) => [[1, { equity: order, bill: 0 }]],
  excessReturn: (order) =>
    Array.from({ length: order + 1 }, (_, bill) => [
      (-1) ** bill * binomial(order, bill),
      { equity: order - bill, bill },
    ]),
  sdf: (order) => [[1, { sdf: order }]],
};

function returnSeries(means: YearlyMeans, names: readonly string[]): Record<string, RawSeries> {
  const mean = remembered((powers: Powers) => Math.exp(means.logMean(powers)));
  const { logMeanOfPair } = means;
  const pair = logMeanOfPair && remembered((both: readonly [Powers, Powers]) => Math.exp(logMeanOfPair(...both)));
  const seriesOf = (name: string, expand = EXPANSIONS[name]): RawSeries => ({
    offset: name === 'billReturn' || name === 'equityReturn' ? -1 : 0,
    unit: () => 1,
    isFinite: (order) => expand(order).every(([, powers]) => means.isFinite(powers)),
    raw: (order) => expand(order).reduce((sum, [weight, powers]) => sum + weight * mean(powers), 0),
    product:
      pair &&
      (() =>
        expand(1)
          .flatMap(([a, first]) => expand(1).map(([b, second]) => a * b * pair([first, second])))
          .reduce((sum, term) => sum + term)),
  });
  return Object.fromEntries(names.map((name) => [name, seriesOf(name)]));
}

function priceSeries({ priceDividend, economy }: Assets, { atYearEnd, atBothEnds }: SquareRootMeans): RawSeries {
  const unit = lazy(() => priceDividend(economy.dynamics.mean));
  const log = remembered((x: number) => Math.log(priceDividend([x]) / unit()));
  const raw = remembered((order: number) => atYearEnd((x) => order * log(x)));
  return {
    offset: 0,
    unit,
    isFinite: (order) => Number.isFinite(raw(order)),
    raw,
    product: atBothEnds && (() => atBothEnds(log)),
  };
}

function seriesUnder(assets: Assets, sample: Sample, years: number): Record<string, RawSeries> {
  const law = squareRootLaw(assets.economy);
  if (!law) return returnSeries(riccatiMeans(assets, sample), ['billReturn', 'sdf']);
  const means = squareRootMeans(assets, law, sample, years);
  return { ...returnSeries(means, Object.keys(EXPANSIONS)), priceDividend: priceSeries(assets, means) };
}

function infiniteReason({ method }: Assets, name: string, order: number): string {
  const moment = ['mean', 'variance', 'third moment', 'fourth moment'][order - 1] ?? `moment of order ${order}`;
  const cause =
    method === 'log-linear' && name.startsWith('e')
      ? 'the log-linear dividend yield grows exponentially in the states. Use another --method'
      : 'the tails of the disaster sizes or of the states are too heavy';
  return `the ${moment} of ${name} is infinite: ${cause}`;
}

/** Moments about zero are good to about this, and a central moment is a difference of them. */
const ROUNDING = 1e-13;

function formulasOf(
  assets: Assets,
  name: string,
  { offset, unit, isFinite: exists, raw, product }: RawSeries,
): Formulas {
  const checked = (order: number): number => {
    if (!exists(order)) throw new NoSolution(infiniteReason(assets, name, order));
    if (raw(order) === Infinity) throw new NoSolution(`the moment of order ${order} of ${name} is too large to hold`);
    return raw(order);
  };

  const variance = lazy(() => {
    const value = aboutMean(checked, 2);
    return value < 0.03 * ROUNDING * (1 + raw(2)) ? 0 : value;
  });
  const inUnits = (order: number, moment: () => number): number => {
    if (variance() ** (order / 2) >= 1e3 * ROUNDING) return unit() ** order * moment();
    throw new NoSolution(`${name} varies too little for this to be computed`);
  };
  return seriesFormulas(name, {
    mean: () => offset + unit() * checked(1),
    central: (order) => (order === 2 ? unit() ** 2 * variance() : inUnits(order, () => aboutMean(checked, order))),
    autocovariance: product && (() => inUnits(2, () => product() - raw(1) ** 2)),
  });
}

function dividendGrowth({ economy, equity }: Assets, sample: Sample, years: number): Formulas {
  const { jumps, mean } = economy.dynamics;
  // Only the jump-diffusion economy has a law of sizes, which may be continuous.
  if (!jumps[0]?.sizes) return dividendMoments(economy, equity, sample, years);
  const stream = { drift: equity.drift[0], variance: equity.variance(mean), exposure: equity.jumpExposure ?? 1 };
  return momentFormulas({ dividendGrowth: logGrowthLaw(economy, sample, stream) });
}

/** The moments of the yearly series that the simulator makes from this bill rate and this P/D. */
export function yearlyMoments(assets: Assets, sample: Sample, years: number): Formulas {
  const isKnown = squareRootLaw(assets.economy) || sample !== 'no-disaster' || years === 1;
  const series = isKnown ? Object.entries(seriesUnder(assets, sample, years)) : [];
  return Object.assign(
    dividendGrowth(assets, sample, years),
    ...series.map(([name, each]) => formulasOf(assets, name, each)),
  );
}

/** With several states: whether the dividend yield passes 60 a year at a state whose probability is about exp(−60). */
function yieldOutrunsTail({ economy, priceDividend }: Assets): boolean {
  const { mean } = economy.dynamics;
  return economy.states.some(({ range, bounds }, i) => {
    const far = mean[i] + 12 * (range[1] - mean[i]);
    return bounds[0] > -Infinity && 1 / priceDividend(mean.with(i, far)) > 60;
  });
}

/** Says why a moment of a yearly series is infinite, if it is. Under `no-disaster` it judges the heaviest case, one year. */
export function infiniteMoments(assets: Assets): (name: string, order: number, sample: Sample) => string | undefined {
  const known: Partial<Record<Sample, Record<string, RawSeries | undefined>>> = {};
  return (name, order, sample) => {
    known[sample] ??= seriesUnder(assets, sample, 1);
    const series = known[sample][name];
    const isLogLinearReturn = assets.method === 'log-linear' && EXPANSIONS[name]?.(1)[0][1].equity;
    try {
      const isInfinite = series ? !series.isFinite(order) : isLogLinearReturn && yieldOutrunsTail(assets);
      return isInfinite ? infiniteReason(assets, name, order) : undefined;
    } catch (error) {
      if (error instanceof NoSolution) return error.message;
      throw error;
    }
  };
}
