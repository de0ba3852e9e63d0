import type { SizeLaw } from '../../disasters/size-law.js';
import { binomialSum } from '../../numerics/binomial.js';
import { aboutMean, type Branch, lognormal, type Moments, mix, shifted } from '../../numerics/moments.js';
import { remembered } from '../../remembered.js';
import type { Bill } from '../economy.js';

/** Extra weight on the disasters whose log jump is below a cutoff. */
export interface Penalty {
  readonly weight: number;
  readonly cutoff: number;
}

/** A lognormal, times (1 − size)^exposure and any penalty, plus a holding of bills. Every yearly return has this form. */
export interface Payoff {
  /** The log of the lognormal's mean: −Infinity for bills alone. */
  readonly logMean: number;
  readonly logVariance: number;
  readonly exposure: number;
  readonly penalty?: Penalty;
  /** What the bills promise: negative if they are sold. */
  readonly promised: number;
}

export const NO_BILL_DEFAULT: Bill = { defaultProbability: 0, lossShare: 0 };

/** The share of disasters whose log jump is strictly below `cutoff`, once they are reweighted by exp(tilt Z). */
export function shareBelow(sizes: SizeLaw, tilt: number, cutoff: number): number {
  if (!sizes.discrete) return sizes.cdf(cutoff, tilt);
  const logTotal = sizes.logMoment(tilt);
  let share = 0;
  for (const { logJump, probability } of sizes.outcomes) {
    if (logJump < cutoff) share += probability * Math.exp(tilt * logJump - logTotal);
  }
  return Math.min(share, 1);
}

/** The share of its promise that the bill loses in a disaster, on average, once sizes are reweighted by exp(tilt Z). */
export function expectedLoss(sizes: SizeLaw, { defaultProbability, lossShare }: Bill, tilt: number): number {
  return -defaultProbability * lossShare * Math.expm1(sizes.logMoment(tilt + 1) - sizes.logMoment(tilt));
}

function overOutcomes(sizes: SizeLaw, payoff: Payoff, lossShare: number): Moments {
  const { logMean, logVariance, exposure, penalty, promised } = payoff;
  return mix(
    sizes.outcomes.map(({ logJump, probability }): Branch => {
      const extra = penalty && logJump < penalty.cutoff ? penalty.weight : 0;
      const risky = lognormal(Math.exp(logMean + exposure * logJump) * (1 + extra), logVariance);
      return [probability, shifted(risky, promised * (1 + lossShare * Math.expm1(logJump)))];
    }),
  );
}

/** A quadrature would miss a heavy tail, so the raw moments come from the law's own E exp(kZ). */
function overContinuum(sizes: SizeLaw, payoff: Payoff, lossShare: number): Moments {
  const { logMean, logVariance, exposure, penalty, promised } = payoff;
  const crossMoment = (risky: number, bills: number): number => {
    const power = risky * exposure + bills;
    const logScale = risky && risky * logMean + (risky * (risky - 1) * logVariance) / 2;
    const extra = penalty ? ((1 + penalty.weight) ** risky - 1) * shareBelow(sizes, power, penalty.cutoff) : 0;
    return Math.exp(logScale + sizes.logMoment(power)) * (1 + extra) * (promised * lossShare) ** bills;
  };
  const raw = remembered((order: number) => binomialSum(order, (risky) => crossMoment(risky, order - risky)));
  return [raw(1) + promised * (1 - lossShare), aboutMean(raw, 2), aboutMean(raw, 3), aboutMean(raw, 4)];
}

/** The payoff in a year without a disaster. */
export function payoffInCalm({ logMean, logVariance, promised }: Payoff): Moments {
  return shifted(lognormal(Math.exp(logMean), logVariance), promised);
}

/** The payoff in a year with one, over its size and the bill's default. */
export function payoffInDisaster(sizes: SizeLaw, bill: Bill, payoff: Payoff): Moments {
  const given = (lossShare: number): Moments => {
    if (payoff.exposure === 0 && !payoff.penalty && lossShare * payoff.promised === 0) return payoffInCalm(payoff);
    return (sizes.discrete ? overOutcomes : overContinuum)(sizes, payoff, lossShare);
  };
  if (payoff.promised === 0 || bill.defaultProbability === 0) return given(0);
  return mix([
    [1 - bill.defaultProbability, given(0)],
    [bill.defaultProbability, given(bill.lossShare)],
  ]);
}

/** Bills that promise this much, and nothing else. */
export function billPayoff(promised: number): Payoff {
  return { logMean: Number.NEGATIVE_INFINITY, logVariance: 0, exposure: 0, promised };
}
