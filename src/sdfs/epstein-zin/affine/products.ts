import type { AffineEconomy, JumpType } from '../../../economies/dynamics.js';
import type { Bill } from '../../../economies/economy.js';
import { excludesDisasters } from '../../../economies/jump-diffusion/square-root-law.js';
import { binomial } from '../../../numerics/binomial.js';
import type { Sample } from '../../../sample.js';
import { type Affine, affineAt, combineAffine, type StateFunction } from '../../../state.js';
import type { Market } from '../../sdf.js';
import { type GrowthRate, weightedMoves } from './growth-rate.js';
import type { PathDiscount } from './increment.js';
import { liveJumps, loadingOf, meanChange } from './jumps.js';

/** What a year's returns are made of. */
export interface Assets extends Market {
  readonly economy: AffineEconomy;
  readonly discount: PathDiscount;
  readonly billRate: StateFunction;
  readonly priceDividend: StateFunction;
}

/** Powers of a year's gross returns, or else of its discount factor, whose product's mean is wanted. */
export type Powers = { readonly equity?: number; readonly bill?: number; readonly sdf?: number };

/** Given the path of the states, such a product has the mean exp(∫(rate + potential) dt + Δlevel). */
export interface Product {
  /** What is affine in any case: Brownian shocks to consumption and dividends, and jumps. */
  readonly rate: GrowthRate;
  readonly potential: StateFunction;
  readonly level: StateFunction;
}

/** The mean of the bill's recovery^power in a disaster, as shares of each power of consumption's fall. */
function recoveryShares({ defaultProbability, lossShare }: Bill, power: number): number[] {
  return Array.from({ length: power + 1 }, (_, k) => {
    const inDefault = binomial(power, k) * lossShare ** k * (1 - lossShare) ** (power - k);
    return defaultProbability * inDefault + (k === 0 ? 1 - defaultProbability : 0);
  });
}

/** One jump type's part in the product's growth. A sample without disasters gives no weight to a path with one. */
function jumpPart(jump: JumpType, assets: Assets, sample: Sample, powers: Powers): Pick<GrowthRate, 'level' | 'moves'> {
  const { equity = 0, bill = 0, sdf = 0 } = powers;
  const times = (weight: number): Affine => jump.intensity.map((coefficient) => coefficient && weight * coefficient);
  if (jump.disaster && excludesDisasters(sample)) return { level: times(-1), moves: [] };
  if (jump.disaster && sample === 'disasters-off') {
    return { level: times(0), moves: weightedMoves(jump, { consumption: 0 }) };
  }
  const terms = (jump.disaster ? recoveryShares(assets.bill, bill) : [1])
    .map((share, k) => ({ share, loading: loadingOf(assets.equity, equity, k - sdf * assets.discount.riskAversion) }))
    .filter(({ share }) => share > 0);
  return {
    level: times(terms.reduce((sum, { share, loading }) => sum + share * meanChange(jump, loading), 0)),
    moves: terms.flatMap(({ share, loading }) => weightedMoves(jump, loading, share)),
  };
}

/** Equity earns exp(Δlog D + ∫D/P) times the change in P/D, and the bill exp(∫ its rate) times what it recovers. */
export function productOf(assets: Assets, sample: Sample, powers: Powers): Product {
  const { economy, discount, billRate, priceDividend } = assets;
  const { equity = 0, bill = 0, sdf = 0 } = powers;
  const { drift, covariance } = economy.dynamics;
  const ofConsumption = -sdf * discount.riskAversion;
  const jumps = liveJumps(economy).map((jump) => jumpPart(jump, assets, sample, powers));
  const level = combineAffine(
    [ofConsumption, economy.growth.drift],
    [(ofConsumption * (ofConsumption - 1)) / 2, economy.growth.variance],
    ...jumps.map((jump) => [1, jump.level] as const),
  );
  const ofEquity: StateFunction = (x) =>
    affineAt(assets.equity.drift, x) + 1 / priceDividend(x) + ((equity - 1) * assets.equity.variance(x)) / 2;
  return {
    rate: { level, drift, covariance, curvature: 1, moves: jumps.flatMap(({ moves }) => moves) },
    potential: (x) =>
      (equity && equity * ofEquity(x)) + (bill && bill * billRate(x)) + (sdf && sdf * discount.trend(x)),
    level: (x) => (equity && equity * Math.log(priceDividend(x))) + (sdf && sdf * discount.level(x)),
  };
}

/** Means of products over the years of one sample, each as a log. */
export interface YearlyMeans {
  /** It may be a good deal quicker than `logMean`. */
  isFinite(powers: Powers): boolean;
  logMean(powers: Powers): number;
  /** Of one year's product times the next year's, where the sample is stationary. */
  logMeanOfPair?(first: Powers, second: Powers): number;
}
