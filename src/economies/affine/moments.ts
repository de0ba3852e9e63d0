import type { Equity } from '../../assets/equity.js';
import { NoSolution } from '../../errors.js';
import { type Formulas, lazy } from '../../results.js';
import type { Sample } from '../../sample.js';
import { type Affine, affineAt, combineAffine, constantAffine, type State } from '../../state.js';
import type { AffineDynamics, AffineEconomy, JumpOutcome, JumpType } from '../dynamics.js';
import { fastestRate, slowestRate } from './reversion.js';
import { type Cumulants, cumulants, logTransform, type Process } from './transform.js';

/** Past this ratio of the fastest reversion to the slowest, the Riccati equations take many seconds. */
const STIFFEST = 1e4;

/** A series that adds up over a year. */
interface Sum {
  readonly drift: Affine;
  readonly variance: Affine;
  jump(outcome: JumpOutcome, type: JumpType): number;
}

/** Moments of the states at a year's end and of the sums over it. `lagged` is the covariance with the year before. */
interface Year {
  readonly mean: readonly number[];
  readonly covariance: readonly (readonly number[])[];
  readonly lagged: readonly number[];
}

/** `noDisasterProbability`, and the moments of the states, `consumptionGrowth` and `disasters`. */
export function economyMoments({ dynamics, growth, states }: AffineEconomy, sample: Sample, years: number): Formulas {
  const none = constantAffine(0, states.length);
  const sums: Sum[] = [
    logGrowth(growth.drift, growth.variance, ({ consumption }) => consumption),
    { drift: none, variance: none, jump: (_, { disaster }) => Number(disaster) },
  ];
  const series = [...states.map(({ name }) => name), 'consumptionGrowth', 'disasters'];
  return {
    noDisasterProbability() {
      const clean = logTransform(processOf(dynamics, [], 'no-disaster'), none.slice(1), years);
      const start = logTransform(processOf(dynamics, [], 'population'), clean.slice(1), forever(dynamics));
      return Math.exp(clean[0] + start[0]);
    },
    ...pooledMoments(dynamics, sums, new Map(series.map((name, at) => [name, at])), sample, years),
  };
}

/** The moments of `dividendGrowth`, where the variance of dividends is affine. */
export function dividendMoments({ dynamics }: AffineEconomy, equity: Equity, sample: Sample, years: number): Formulas {
  const { drift, variance, jumpExposure } = equity;
  if (!variance.affine) return {};
  const sum = logGrowth(drift, variance.affine, ({ consumption, dividend }) =>
    jumpExposure === undefined ? dividend : jumpExposure * consumption,
  );
  return pooledMoments(dynamics, [sum], new Map([['dividendGrowth', dynamics.mean.length]]), sample, years);
}

function logGrowth(drift: Affine, variance: Affine, jump: Sum['jump']): Sum {
  return { drift: combineAffine([1, drift], [-0.5, variance]), variance, jump };
}

/** No series needs the covariance of one sum's Brownian shock with another's, so it is left at zero. */
function processOf({ drift, covariance, jumps }: AffineDynamics, sums: readonly Sum[], sample: Sample): Process {
  const states = drift.length;
  const none = constantAffine(0, states);
  const drifts = [...drift, ...sums.map((sum) => sum.drift)];
  const conditioned = sample === 'no-disaster' || sample === 'drop-disaster-years';
  return {
    states,
    drift: drifts,
    covariance: drifts.map((_, p) =>
      drifts.map((_, q) => covariance[p]?.[q] ?? (p === q ? sums[p - states].variance : none)),
    ),
    jumps: jumps.map((type) => {
      const silent = type.disaster && sample === 'disasters-off';
      const outcomes = type.outcomes.map((outcome) => ({
        probability: outcome.probability,
        moves: [...outcome.states, ...sums.map((sum) => (silent ? 0 : sum.jump(outcome, type)))],
      }));
      return { intensity: type.intensity, outcomes: type.disaster && conditioned ? [] : outcomes };
    }),
  };
}

/** A time so long that the start no longer counts, and the transform is that of the stationary law. */
function forever(dynamics: AffineDynamics): number {
  const slowest = slowestRate(dynamics);
  if (fastestRate(dynamics) > STIFFEST * slowest) {
    throw new NoSolution(`the states revert at rates over ${STIFFEST} times apart, so only simulate gives this`);
  }
  return 40 / slowest;
}

/** The years of a sample in order. Where it is conditioned, each is weighted by the chance that the rest is clean. */
function yearsOf(dynamics: AffineDynamics, process: Process, years: number): Year[] {
  const fromLast: Cumulants[] = [];
  let argument: State = dynamics.mean.map(() => 0);
  for (let settled = false; fromLast.length < years && !settled; ) {
    const year = cumulants(process, argument, 1);
    const earlier = year.value.slice(1);
    settled = earlier.every((slope, i) => Math.abs(slope - argument[i]) <= 1e-12 * Math.abs(slope));
    fromLast.push(year);
    argument = earlier;
  }
  const start = cumulants(processOf(dynamics, [], 'population'), argument, forever(dynamics));
  let year: Year = {
    mean: start.mean.map(([constant]) => constant),
    covariance: start.covariance.map((row) => row.map(([constant]) => constant)),
    lagged: [],
  };
  return Array.from({ length: years }, (_, t) => {
    year = nextYear(year, fromLast[Math.min(years - t, fromLast.length) - 1]);
    return year;
  });
}

/** The laws of total expectation and total covariance. */
function nextYear(last: Year, given: Cumulants): Year {
  const slopeOn = (f: Affine, values: readonly number[]): number =>
    f.reduce((total, slope, k) => (k === 0 ? 0 : total + slope * values[k - 1]), 0);
  const withLast = given.mean.map((f) => last.covariance.map((row) => slopeOn(f, row)));
  return {
    mean: given.mean.map((f) => affineAt(f, last.mean)),
    covariance: given.covariance.map((row, a) =>
      row.map((f, b) => affineAt(f, last.mean) + slopeOn(given.mean[b], withLast[a])),
    ),
    lagged: withLast.map((row, a) => row[a]),
  };
}

/** Moments over all years of all paths, as `simulate` pools them. `series` gives each name's coordinate. */
function pooledMoments(
  dynamics: AffineDynamics,
  sums: readonly Sum[],
  series: ReadonlyMap<string, number>,
  sample: Sample,
  years: number,
): Formulas {
  const process = processOf(dynamics, sums, sample);
  const over = (length: number): (() => Year[]) => lazy(() => yearsOf(dynamics, process, length));
  // Outside `no-disaster` all kept years are alike, and so are all pairs of them.
  const singles = over(sample === 'no-disaster' ? years : sample === 'drop-disaster-years' ? 1 : 2);
  const pairs = sample === 'drop-disaster-years' ? over(2) : singles;
  return Object.fromEntries(
    [...series].flatMap(([name, at]) => [
      [`${name}.mean`, () => pooled(singles(), at).mean],
      [`${name}.sd`, () => Math.sqrt(pooled(singles(), at).variance)],
      [`${name}.autocorrelation`, () => autocorrelation(pairs(), at)],
    ]),
  );
}

function average(years: readonly Year[], f: (year: Year, index: number) => number): number {
  return years.reduce((total, year, index) => total + f(year, index), 0) / years.length;
}

function pooled(years: readonly Year[], at: number): { mean: number; variance: number } {
  const mean = average(years, (year) => year.mean[at]);
  const within = average(years, (year) => year.covariance[at][at]);
  // With no variance in any year, the means differ by the solver's error alone.
  return { mean, variance: within > 0 ? within + average(years, (year) => (year.mean[at] - mean) ** 2) : 0 };
}

function autocorrelation(years: readonly Year[], at: number): number {
  if (years.length < 2) throw new NoSolution('it needs a sample of at least two years');
  const { mean, variance } = pooled([...years.slice(0, -1), ...years.slice(1)], at);
  if (variance === 0) throw new NoSolution('the series does not vary');
  const gap = ({ mean: means }: Year): number => means[at] - mean;
  return average(years.slice(1), (year, t) => year.lagged[at] + gap(year) * gap(years[t])) / variance;
}
