import type { SizeLaw } from '../../../disasters/size-law.js';
import type { Chain, Row } from '../../../economies/chain/economy.js';
import { shareBelow } from '../../../economies/yearly/payoff.js';
import { expm1Over, log1pOver } from '../../../numerics/stable.js';

/** Generalised disappointment aversion (Routledge and Zin 2010), in the form of Dolmas (2015). */
export interface RiskAttitude {
  /** a = 1 − riskAversion. */
  readonly power: number;
  /** θ, the extra weight on an outcome that disappoints. */
  readonly weight: number;
  /** log δ: an outcome disappoints if it is below δ times the certainty equivalent. */
  readonly logThreshold: number;
}

export interface CertaintyEquivalent {
  /** log μ. */
  readonly value: number;
  /** The log of δμ, with which outcomes were compared. */
  readonly threshold: number;
  /** 1 + θ δ^a P(disappointment). */
  readonly denominator: number;
  /** The slope of log μ in each state's log utility. They sum to 1. */
  readonly slopes: Float64Array;
}

/** (1/a) log Σ p exp(a x), with its limit at a = 0, and with no overflow far from it. */
function powerMean(a: number, chances: ArrayLike<number>, values: ArrayLike<number>): number {
  let anchor = Number.NaN;
  for (let j = 0; j < chances.length; j++) if (chances[j] > 0 && !(a * values[j] <= a * anchor)) anchor = values[j];
  let excess = 0;
  for (let j = 0; j < chances.length; j++) if (chances[j] > 0) excess += chances[j] * expm1Over(a, values[j] - anchor);
  if (a * excess > -0.5) return anchor + log1pOver(a, excess);
  let total = 0;
  for (let j = 0; j < chances.length; j++) if (chances[j] > 0) total += chances[j] * Math.exp(a * (values[j] - anchor));
  return anchor + Math.log(total) / a;
}

/** The same mean of the log jump, over the disasters below `cutoff`, which are `share` of them all. */
function meanJumpBelow(sizes: SizeLaw, a: number, cutoff: number, share: number): number {
  if (sizes.discrete) {
    const chances = sizes.outcomes.map(({ logJump, probability }) => (logJump < cutoff ? probability / share : 0));
    const jumps = sizes.outcomes.map(({ logJump }) => logJump);
    return powerMean(a, chances, jumps);
  }
  const at = (k: number): number => (sizes.logMoment(k) + Math.log(sizes.cdf(cutoff, k) / share)) / k;
  // The ratio is 0/0 at a = 0 and smooth there, so a chord bridges it.
  const gap = 1e-3;
  return Math.abs(a) >= gap ? at(a) : ((gap + a) * at(gap) + (gap - a) * at(-gap)) / (2 * gap);
}

/** Gives the certainty equivalent of next year's utility, over this year's consumption, in one state. */
export type Certainty = (row: Row, chances: Float64Array, logUtility: Float64Array) => CertaintyEquivalent;

/**
 * μ^a = E[(1 + θI) v^a] / (1 + θ δ^a E I), where v is utility times growth and I marks v < δμ.
 * Any set in place of I gives a μ that is too high. So from the empty set, each μ picks a set that gives a lower one,
 * until the set repeats and μ is exact. Each pass is linear in the states and the sizes.
 */
export function certaintyEquivalent(chain: Chain, { power: a, weight, logThreshold }: RiskAttitude): Certainty {
  const { sizes } = chain.disasters;
  const normals = chain.logGrowth.length;
  const logMoment = sizes.logMoment(a);
  const meanJump = Math.abs(logMoment) < 0.1 ? log1pOver(a, sizes.growthMoment(a)) : logMoment / a;
  const thresholdPower = Math.exp(a * logThreshold);

  return ({ disaster }, chances, logUtility) => {
    const outcomes = logUtility.map((utility, j) => utility + (j < normals ? chain.logGrowth[j] : meanJump));
    const undisappointed = powerMean(a, chances, outcomes);
    let value = undisappointed;
    let threshold = Number.NEGATIVE_INFINITY;
    let disappointing = 0;
    while (weight > 0) {
      const trial = value + logThreshold;
      let chance = 0;
      let shortfall = 0;
      for (let j = 0; j < normals; j++) {
        if (!(chances[j] > 0 && chain.logGrowth[j] < trial - logUtility[j])) continue;
        chance += chances[j];
        shortfall += chances[j] * expm1Over(a, outcomes[j] - undisappointed);
      }
      const cutoff = trial - logUtility[normals];
      const share = disaster && shareBelow(sizes, 0, cutoff);
      if (share > 0) {
        const below = logUtility[normals] + meanJumpBelow(sizes, a, cutoff, share);
        chance += disaster * share;
        shortfall += disaster * share * expm1Over(a, below - undisappointed);
      }
      const loss =
        chance && (weight * (shortfall - chance * expm1Over(a, logThreshold))) / (1 + weight * thresholdPower * chance);
      const previous = value;
      [value, threshold, disappointing] = [undisappointed + log1pOver(a, loss), trial, chance];
      if (!(value < previous - 1e-15)) break;
    }

    const denominator = 1 + (disappointing && weight * thresholdPower * disappointing);
    const slopes = chances.map((chance, j) => {
      if (chance === 0) return 0;
      const cutoff = threshold - logUtility[j];
      const marked = j < normals ? +(chain.logGrowth[j] < cutoff) : weight && shareBelow(sizes, a, cutoff);
      return (chance * Math.exp(a * (outcomes[j] - value)) * (1 + weight * marked)) / denominator;
    });
    return { value, threshold, denominator, slopes };
  };
}
