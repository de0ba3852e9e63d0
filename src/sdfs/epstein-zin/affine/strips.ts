import type { AffineEconomy } from '../../../economies/dynamics.js';
import { NoSolution } from '../../../errors.js';
import { panels } from '../../../numerics/quadrature.js';
import { lazy } from '../../../results.js';
import { type Affine, affineAt, affineFunction, type State } from '../../../state.js';
import { LEAST_YIELD } from '../../discounting.js';
import { type AffineDiscount, discountedGrowth } from './discount.js';
import { type GrowthRate, linearise } from './growth-rate.js';
import { consumptionStream, fixedStream, type Stream } from './jumps.js';
import { type Claims, diverged, exploded, logLinearRatio, type Prices, type Ratio } from './prices.js';
import { type Riccati, riccati } from './riccati.js';

/** Σ exp(term(x)), over affine terms laid end to end. With `slopes`, also adds each term's value times its slopes. */
function sumOfStrips(terms: Float64Array, state: State, slopes?: number[]): number {
  const states = state.length;
  let total = 0;
  for (let at = 0; at < terms.length; at += states + 1) {
    let log = terms[at];
    for (let i = 0; i < states; i++) log += terms[at + 1 + i] * state[i];
    const price = Math.exp(log);
    total += price;
    if (slopes) for (let i = 0; i < states; i++) slopes[i] += price * terms[at + 1 + i];
  }
  return total;
}

/**
 * The integral of strips over maturity (Tsai and Wachter 2017). They decay slowly, so the panels double in length
 * until the slopes have settled, and the rest is an exponential in closed form.
 */
function integrated(strips: Riccati, logStrip: (maturity: number) => Affine): Ratio {
  const { from, growth } = strips.longRun();
  const edges = [0];
  for (let edge = 1 / 4; edge <= from; edge *= 2) edges.push(edge);
  const { nodes, weights } = panels(edges, 20);
  const weighted = (maturity: number, weight: number): Affine =>
    logStrip(maturity).map((entry, k) => (k === 0 ? entry + Math.log(weight) : entry));
  const terms = Float64Array.from(
    [...Array.from(nodes, (maturity, i) => weighted(maturity, weights[i])), weighted(from, -1 / growth)].flat(),
  );
  return {
    value: (state) => sumOfStrips(terms, state),
    slope(state) {
      const slopes = state.map(() => 0);
      const total = sumOfStrips(terms, state, slopes);
      return slopes.map((slope) => slope / total);
    },
  };
}

/** Campbell and Shiller's approximation, as in Tsai and Wachter's (2017) Appendix B. */
function logLinear(rate: GrowthRate, mean: State): Ratio {
  const solution = linearise(rate, mean, 0, 1);
  if (!solution) {
    throw new NoSolution('the price is finite, but its log-linear approximation has no solution. Use another --method');
  }
  return logLinearRatio(solution.payout, solution.slope, mean);
}

function affineClaims(rate: () => GrowthRate, linearisedAt: State | undefined): Claims {
  const strips = lazy(() => riccati(rate()));
  const logStrip = (maturity: number): Affine => {
    const log = strips().at(maturity);
    if (!log) throw exploded(strips().explosion());
    return log;
  };
  const longGrowth = (): number => {
    if (Number.isFinite(strips().explosion())) throw exploded(strips().explosion());
    return strips().longRun().growth;
  };
  return {
    ratio: lazy(() => {
      // An approximation can return a number where the price is infinite.
      if (longGrowth() >= -LEAST_YIELD) throw diverged(longGrowth());
      return linearisedAt ? logLinear(rate(), linearisedAt) : integrated(strips(), logStrip);
    }),
    strip(maturity) {
      const log = lazy(() => logStrip(maturity));
      return (state) => Math.exp(affineAt(log(), state));
    },
    explosion: () => strips().explosion(),
    longGrowth,
  };
}

/** Prices under a discount factor that is affine in the states. Wealth is the price of consumption. */
export function affinePrices(economy: AffineEconomy, discount: AffineDiscount, isLogLinear: boolean): Prices {
  const claims = (stream: Stream): Claims =>
    affineClaims(
      lazy(() => discountedGrowth(economy, discount, stream)),
      isLogLinear ? economy.dynamics.mean : undefined,
    );
  return {
    riskAversion: discount.riskAversion,
    exposure: () => discount.exposure,
    riskFreeRate: () =>
      affineFunction(discountedGrowth(economy, discount, fixedStream(economy)).level.map((c) => 0 - c)),
    wealth: claims(consumptionStream(economy)).ratio,
    claims,
  };
}
