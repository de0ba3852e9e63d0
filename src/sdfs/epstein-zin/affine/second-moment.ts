import type { Equity } from '../../../assets/equity.js';
import type { AffineEconomy } from '../../../economies/dynamics.js';
import type { Twist } from '../../../economies/economy.js';
import { type Affine, combineAffine, constantAffine, type State } from '../../../state.js';
import type { ClosedForms } from '../../sdf.js';
import type { AffineDiscount } from './discount.js';
import { covarianceWith, type Term } from './discount.js';
import { type GrowthRate, weightedMoves } from './growth-rate.js';
import { fixedStream, inner, liveJumps, loadingOf, meanChange, type Stream } from './jumps.js';
import { riccati } from './riccati.js';

/**
 * The growth of (M × payment)² × dP/dQ, whose mean is the second moment of a price's estimator under the twist Q.
 * With θ and u the twist, log dP/dQ = −θ ΣZ − u·Δx + ∫ (u·drift + u'Su/2 + Σ intensity (E exp(θZ + u·move) − 1)).
 */
function squaredGrowth(
  economy: AffineEconomy,
  { trend, riskAversion, exposure }: AffineDiscount,
  stream: Stream & { readonly ownVariance: Affine },
  twist: Twist,
): GrowthRate {
  const { growth, dynamics } = economy;

  const net = exposure.map((entry, i) => 2 * entry - twist.states[i]);
  const [withNet, withTwist] = [covarianceWith(economy, net), covarianceWith(economy, twist.states)];
  const loading = {
    ...loadingOf(stream, 2, -2 * riskAversion - twist.growth),
    states: (move: State) => inner(net, move),
  };
  const tilt = { consumption: twist.growth, states: (move: State) => inner(twist.states, move) };
  return {
    level: combineAffine(
      [2, trend],
      [-2 * riskAversion, growth.drift],
      [riskAversion * (1 + 2 * riskAversion), growth.variance],
      [2, stream.drift],
      [1, stream.ownVariance],
      [-4 * riskAversion, stream.covariance],
      ...exposure.flatMap((entry, i): Term[] => [
        [2 * entry, dynamics.drift[i]],
        [net[i] / 2, withNet[i]],
        [twist.states[i] / 2, withTwist[i]],
      ]),
      ...liveJumps(economy).map((jump): Term => [meanChange(jump, loading) + meanChange(jump, tilt), jump.intensity]),
    ),
    drift: dynamics.drift.map((drift, i) => combineAffine([1, drift], [1, withNet[i]])),
    covariance: dynamics.covariance,
    curvature: 1,
    moves: liveJumps(economy).flatMap((jump) => weightedMoves(jump, loading)),
  };
}

/** The maturity beyond which a Monte Carlo price has no variance: where the Riccati equation of its square explodes. */
export function varianceHorizon(
  economy: AffineEconomy,
  discount: AffineDiscount,
  equity: Equity,
): NonNullable<ClosedForms['varianceHorizon']> {
  const none = constantAffine(0, economy.states.length);
  const streams = {
    bond: { ...fixedStream(economy), ownVariance: none },
    strip: { ...equity, ownVariance: equity.variance.affine ?? none },
  };
  return (claim, twist = { growth: 0, states: none.slice(1) }) => {
    const rate = squaredGrowth(economy, discount, streams[claim], twist);
    return rate.level.every(Number.isFinite) ? riccati(rate).explosion() : 0;
  };
}
