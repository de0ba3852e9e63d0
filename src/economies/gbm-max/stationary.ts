import { NoSolution } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { discreteSampler } from '../../numerics/discrete.js';
import { divide, invertLaplace } from '../../numerics/laplace.js';
import { brent } from '../../numerics/roots.js';
import type { StationaryLaw } from '../economy.js';
import { complexExponent } from './complex-exponent.js';
import { stationaryRule } from './depth-rule.js';
import { exponentialFalls, type Falls, fallSlope, LEAST_RATIO, type Motion, secant, tailExponent } from './motion.js';

/** Whether consumption outgrows its decaying peak on average, and so keeps returning to it. */
export function isStationary(motion: Motion): boolean {
  return secant(motion, 0) > 0;
}

/** The mean local time a year, ψ′(0), which is the mean growth of the peak before its decay. */
export function meanLocalTime(motion: Motion): number {
  const growth = secant(motion, 0);
  if (growth > 0) return growth;
  throw new NoSolution(
    `peakRatio has no stationary law: mean log growth plus peakDecay is ${(100 * growth).toPrecision(3)}%, not positive. Raise economy.drift or economy.peakDecay.`,
  );
}

/** E peakRatio^power = ψ′(0) power/ψ(power), the Pollaczek-Khinchine formula. */
export function stationaryMoment(motion: Motion, power: number): number {
  const growth = meanLocalTime(motion);
  const slope = secant(motion, power);
  if (slope > 0) return growth / slope;
  throw new NoSolution(`it is infinite, as is the stationary mean of peakRatio^${power.toPrecision(4)}`);
}

/** P(peakRatio ≤ ratio). With falls, P(depth ≤ z) has the transform ψ′(0)/ψ. */
export function stationaryCdf(motion: Motion, ratio: number): number {
  const growth = meanLocalTime(motion);
  if (ratio <= 0 || ratio >= 1) return ratio <= 0 ? 0 : 1;
  if (!motion.falls) return ratio ** tailExponent(motion);
  const psi = complexExponent(motion);
  const tolerance = motion.variance > 0 ? 1e-7 : 1e-4;
  return Math.max(0, 1 - invertLaplace((a) => divide([growth, 0], psi(a)[0]), -Math.log(ratio), tolerance));
}

export function stationaryQuantile(motion: Motion, probability: number): number {
  const growth = meanLocalTime(motion);
  const bound = probability ** (1 / tailExponent(motion));
  if (!motion.falls) return bound;
  // With no volatility the ratio rests at the peak, but for the share of time that it spends climbing back.
  if (motion.variance === 0 && probability >= 1 - growth / motion.drift) return 1;
  return brent((ratio) => stationaryCdf(motion, ratio) - probability, bound / 2, 1, 1e-8);
}

export function stationaryLaw(motion: Motion): StationaryLaw {
  meanLocalTime(motion);
  const { depths, masses } = stationaryRule(motion);
  return { points: depths.map((depth) => [Math.max(Math.exp(-depth), LEAST_RATIO)]), weights: masses };
}

/** Draws from the density P(−Z > h)/E(−Z): what is left of a fall that is being made up, at a random time. */
function remainderSampler({ sizes }: Falls, kernel: Kernel): (lane: number) => number {
  if (sizes.discrete) {
    const pick = discreteSampler(sizes.outcomes.map(({ logJump, probability }) => -logJump * probability));
    return (lane) => -sizes.outcomes[pick(kernel.uniformAt(lane))].logJump * kernel.uniformAt(lane);
  }
  const { top, spread } = exponentialFalls(sizes);
  return (lane) => {
    const point = (spread - top) * kernel.uniformAt(lane);
    return point < -top ? point : spread * kernel.exponentialAt(lane) - top;
  };
}

/**
 * Draws stationary depths exactly. By Pollaczek-Khinchine, a depth is an exponential plus a geometric number of
 * remainders of falls, each with an exponential of its own.
 */
export function stationarySampler(motion: Motion, kernel: Kernel): (depth: Float64Array) => void {
  const meanDip = motion.variance / (2 * motion.drift);
  const another = -fallSlope(motion, 0, 0) / motion.drift;
  const remainder = motion.falls && another > 0 ? remainderSampler(motion.falls, kernel) : undefined;
  return (depth) => {
    kernel.exponential(depth);
    kernel.scale(depth, 0, meanDip, depth);
    for (let lane = 0; remainder && lane < kernel.size; lane++) {
      while (kernel.uniformAt(lane) < another) depth[lane] += remainder(lane) + meanDip * kernel.exponentialAt(lane);
    }
  };
}
