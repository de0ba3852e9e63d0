import type { Equity } from '../../../assets/equity.js';
import type { IidGrowth } from '../../../economies/iid/economy.js';
import { jumpCumulant } from '../../../economies/yearly/disasters.js';
import type { Sdf } from '../../sdf.js';

/** log M = logScale − aversion × log growth. With independent years, every preference here comes to this. */
export interface IidDiscount {
  readonly logScale: number;
  readonly aversion: number;
}

/** A payoff a year ahead: a lognormal with mean exp(drift), times (1 − size)^exposure in a disaster. */
export interface Claim {
  readonly drift: number;
  readonly variance: number;
  /** With log consumption growth, apart from disasters. */
  readonly covariance: number;
  readonly exposure: number;
}

export const BOND: Claim = { drift: 0, variance: 0, covariance: 0, exposure: 0 };

export function consumptionClaim({ meanLogGrowth, volatility }: IidGrowth): Claim {
  const variance = volatility ** 2;
  return { drift: meanLogGrowth + variance / 2, variance, covariance: variance, exposure: 1 };
}

export function equityClaim({ drift, variance, covariance, jumpExposure }: Equity): Claim {
  return { drift: drift[0], variance: variance([]), covariance: covariance[0], exposure: jumpExposure ?? 0 };
}

/** K(t) = log E exp(t × log growth) (Meyerheim 2025). `what` names the thing that is infinite if this is. */
export function growthCumulant(growth: IidGrowth, t: number, what: string): number {
  return t * growth.meanLogGrowth + (t * growth.volatility) ** 2 / 2 + jumpCumulant(growth.disasters, t, what);
}

/** The log of the discount factor's mean in a year without a disaster. */
export function logCalmDiscount({ logScale, aversion }: IidDiscount, growth: IidGrowth): number {
  return logScale - aversion * growth.meanLogGrowth + (aversion * growth.volatility) ** 2 / 2;
}

/** log E[M × payoff]. */
export function logPrice(discount: IidDiscount, growth: IidGrowth, claim: Claim): number {
  const { aversion } = discount;
  const jumps = jumpCumulant(growth.disasters, claim.exposure - aversion, 'the price');
  return logCalmDiscount(discount, growth) + claim.drift - aversion * claim.covariance + jumps;
}

function fillIncrement(size: number, logGrowth: Float64Array, out: Float64Array, level: number, slope: number): void {
  for (let i = 0; i < size; i++) out[i] = level - slope * logGrowth[i];
}

export function iidIncrement({ logScale, aversion }: IidDiscount): Sdf['logIncrement'] {
  return (step, out) => fillIncrement(step.size, step.logGrowth, out, logScale, aversion);
}
