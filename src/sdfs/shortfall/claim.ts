import {
  canRise,
  fallMoment,
  largerRoot,
  leastPoint,
  localTimeGrowth,
  type Motion,
  secant,
  tilted,
} from '../../economies/gbm-max/motion.js';
import { NoSolution } from '../../errors.js';
import { expm1Over } from '../../numerics/stable.js';
import { LEAST_YIELD } from '../discounting.js';

/** The discount factor as M = exp(−decay t − riskAversion X + peakWeight L), in terms of the economy's motion. */
export interface Pricer {
  readonly motion: Motion;
  readonly decay: number;
  readonly riskAversion: number;
  /** k = shortfallAversion × (riskAversion − 1), the power of the peak in marginal utility. */
  readonly peakWeight: number;
}

/** A lognormal cash flow that moves by exp(exposure Z) in a disaster. */
export interface CashFlow {
  /** What a message calls its perpetuity. */
  readonly name: string;
  readonly drift: number;
  /** With consumption. */
  readonly covariance: number;
  readonly exposure: number;
}

/** A cash flow seen through the discount factor: its strip is worth exp(−discount T) E exp(peakWeight L) under `motion`. */
export interface Claim {
  readonly name: string;
  /** y, the yield far from the peak. */
  readonly discount: number;
  readonly peakWeight: number;
  readonly motion: Motion;
}

export function claimOn({ motion, decay, riskAversion, peakWeight }: Pricer, flow: CashFlow): Claim {
  const { drift, variance } = motion;
  const jump = flow.exposure - riskAversion;
  const rate = decay + riskAversion * (drift - (riskAversion * variance) / 2);
  const jumpGain = fallMoment(motion, jump) - fallMoment(motion, 0);
  if (jumpGain === Infinity) {
    throw new NoSolution(
      `${flow.name} is infinite: E (1 − size)^${jump.toPrecision(4)} diverges. Lower sdf.riskAversion, or thin the tail of economy.disasters.sizes.`,
    );
  }
  return {
    name: flow.name,
    discount: rate - flow.drift + riskAversion * flow.covariance - jumpGain,
    peakWeight,
    motion: tilted(motion, flow.covariance - riskAversion * variance, jump),
  };
}

/** The yield of the most distant strips. Guasoni and Huberman (2015) give only the regime in which the peak matters most. */
export function longYield({ discount, motion, peakWeight }: Claim): number {
  return discount - localTimeGrowth(motion, peakWeight);
}

/** The price of a cash flow for ever, over its present level: p(x) = (1 + k (x^δ − 1)/δ) × atPeak. */
export interface Perpetuity {
  /** δ, the larger root of ψ(δ) = y. Zero where the peak is never reached again, since nothing then depends on it. */
  readonly exponent: number;
  /** Y = y/δ, the worth a year of the peak's rises. */
  readonly peakYield: number;
  readonly atPeak: number;
  /** k, or 0 where the price is the same in every state. */
  readonly peakWeight: number;
  price(depth: number): number;
  /** η = d log p / d log x. */
  elasticity(depth: number): number;
}

/** Finite exactly when the long yield is positive. That is tested first: past its pole the formula gives finite nonsense. */
export function perpetuity(claim: Claim): Perpetuity {
  const { discount, motion } = claim;
  const distant = longYield(claim);
  if (!(distant > LEAST_YIELD)) {
    throw new NoSolution(
      `${claim.name} is infinite: the yield of its distant payments, ${(100 * Math.min(distant, 0)).toPrecision(3)}%, is not positive. Raise sdf.timePreference.`,
    );
  }
  const rises = canRise(motion);
  const peakWeight = rises ? claim.peakWeight : 0;
  const exponent = rises
    ? largerRoot(motion, discount, peakWeight < 0 ? leastPoint(motion, peakWeight) : peakWeight)
    : 0;
  // The secant is the same number, and holds at y = δ = 0.
  const peakYield = !rises ? 0 : exponent > 1 || secant(motion, 0) < 0 ? discount / exponent : secant(motion, exponent);
  const atPeak = 1 / (discount - peakWeight * peakYield);
  const shape = (depth: number): number => 1 + peakWeight * expm1Over(exponent, -depth);
  return {
    exponent,
    peakYield,
    atPeak,
    peakWeight,
    price: (depth) => atPeak * shape(depth),
    // For δ < 0, x^δ is divided out so that it cannot overflow.
    elasticity: (depth) =>
      exponent >= 0
        ? (peakWeight * Math.exp(-exponent * depth)) / shape(depth)
        : peakWeight / (Math.exp(exponent * depth) - peakWeight * expm1Over(exponent, depth)),
  };
}
