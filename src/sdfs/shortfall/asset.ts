import type { GbmMaxEconomy } from '../../economies/gbm-max/economy.js';
import { depthOf, fallCurvature, fallMoment, fallSlope } from '../../economies/gbm-max/motion.js';
import { stationaryMoment } from '../../economies/gbm-max/stationary.js';
import { expm1Over, sum } from '../../numerics/stable.js';
import { evaluate, type Formulas, lazy } from '../../results.js';
import { affineFunction, type StateFunction } from '../../state.js';
import { type CashFlow, type Claim, claimOn, type Perpetuity, type Pricer, perpetuity } from './claim.js';

/** A cash flow with its prices, each found on first use. */
export interface Asset {
  readonly flow: CashFlow;
  claim(): Claim;
  forEver(): Perpetuity;
}

export function asset(pricer: Pricer, flow: CashFlow): Asset {
  const claim = lazy(() => claimOn(pricer, flow));
  return { flow, claim, forEver: lazy(() => perpetuity(claim())) };
}

export function ofDepth(f: (depth: number) => number): StateFunction {
  return ([ratio]) => f(depthOf(ratio));
}

export function average(economy: GbmMaxEconomy, f: StateFunction): number {
  const { points, weights } = economy.stationaryLaw();
  return sum(points.map((point, i) => weights[i] * f(point)));
}

/** A function of the elasticity η of an asset's price to the peak ratio, on which all its risks depend. */
export function ofElasticity({ forEver }: Asset, f: (elasticity: number, exponent: number) => number): StateFunction {
  return ofDepth((depth) => f(forEver().elasticity(depth), forEver().exponent));
}

/** Without a weight on the peak the price is a constant, which spares the simulator its substeps. */
export function priceOf({ forEver }: Asset, { peakWeight }: Pricer): StateFunction {
  const price = ofDepth((depth) => forEver().price(depth));
  const constant = peakWeight === 0 ? evaluate(() => forEver().atPeak).value : null;
  return constant === null ? price : affineFunction([constant, 0]);
}

/** Below this δ, differences of the moments of x^δ would cancel, and the stationary law's rule is used. */
const SMALL_EXPONENT = 0.05;

/** The price is affine in x^δ, whose stationary moments are known, as is when they are infinite. */
export function stationaryPrices(name: string, { forEver }: Asset, economy: GbmMaxEconomy): Formulas {
  /** Of ((x^δ − 1)/δ)^order. */
  const moment = (order: 1 | 2): number => {
    const { exponent } = forEver();
    const [first, last] = [1, order].map((power) => stationaryMoment(economy.motion, power * exponent));
    if (Math.abs(exponent) >= SMALL_EXPONENT) {
      return order === 1 ? (first - 1) / exponent : (last - 2 * first + 1) / exponent ** 2;
    }
    return average(
      economy,
      ofDepth((depth) => expm1Over(exponent, -depth) ** order),
    );
  };
  return {
    [`${name}.mean`]: () => {
      const { atPeak, peakWeight } = forEver();
      return peakWeight === 0 ? atPeak : atPeak * (1 + peakWeight * moment(1));
    },
    [`${name}.sd`]: () => {
      const { atPeak, peakWeight } = forEver();
      return peakWeight === 0 ? 0 : atPeak * Math.abs(peakWeight) * Math.sqrt(Math.max(0, moment(2) - moment(1) ** 2));
    },
  };
}

/**
 * The parts of a perpetuity's premium. Local time cancels against the money account's.
 * A fall Z moves the price by exp(exposure Z) (1 + η (exp(δZ) − 1)/δ), and the discount factor by exp(−γZ).
 */
export function premiumOf(
  held: Asset,
  { motion, riskAversion }: Pricer,
): Record<'consumption' | 'state' | 'jump' | 'total', StateFunction> {
  const { covariance, exposure } = held.flow;
  const meanJump = (tilt: number, elasticity: number, exponent: number): number =>
    fallMoment(motion, tilt + exposure) -
    fallMoment(motion, tilt) +
    (elasticity && elasticity * fallSlope(motion, tilt + exposure, exponent));
  const consumption = ofElasticity(held, () => riskAversion * covariance);
  const state = ofElasticity(held, (elasticity) => riskAversion * motion.variance * elasticity);
  const jump = ofElasticity(held, (...at) => meanJump(0, ...at) - meanJump(-riskAversion, ...at));
  return { consumption, state, jump, total: (at) => consumption(at) + state(at) + jump(at) };
}

export function returnVariance(held: Asset, { motion }: Pricer, dividendVariance: number): StateFunction {
  const { covariance, exposure } = held.flow;
  return ofElasticity(held, (elasticity, exponent) => {
    const diffusion = dividendVariance + elasticity * (2 * covariance + elasticity * motion.variance);
    const ofDividends = fallMoment(motion, 2 * exposure) - 2 * fallMoment(motion, exposure) + fallMoment(motion, 0);
    if (elasticity === 0) return diffusion + ofDividends;
    const shared = fallSlope(motion, 2 * exposure, exponent) - fallSlope(motion, exposure, exponent);
    const ofPrice = elasticity * fallCurvature(motion, 2 * exposure, exponent);
    return Math.max(0, diffusion + ofDividends + elasticity * (2 * shared + ofPrice));
  });
}
