import type { SizeLaw } from '../../disasters/size-law.js';
import { brent } from '../../numerics/roots.js';

/** Poisson falls Z, each outcome of `sizes` arriving at `intensity` × its probability × exp(tilt Z). */
export interface Falls {
  readonly intensity: number;
  readonly sizes: SizeLaw;
  readonly tilt: number;
}

/**
 * X, the log of consumption over its decaying peak before new peaks are taken off: a Brownian motion with falls.
 * With L the local time at the peak, log peakRatio = X − L. The state's depth is −log peakRatio.
 */
export interface Motion {
  readonly drift: number;
  readonly variance: number;
  readonly falls?: Falls;
}

/** The least peak ratio that a double holds to full precision. */
export const LEAST_RATIO = 1e-300;

export function depthOf(peakRatio: number): number {
  return -Math.log(Math.max(peakRatio, LEAST_RATIO));
}

/** The one continuous law of sizes with no rises is the power law, under which Z = top − spread × an exponential. */
export function exponentialFalls(sizes: SizeLaw): { top: number; spread: number } {
  const [mean, variance] = sizes.centralMoments();
  return { top: mean + Math.sqrt(variance), spread: Math.sqrt(variance) };
}

export function withoutFalls({ drift, variance }: Motion): Motion {
  return { drift, variance };
}

/** The law of X when paths are weighted by a martingale with this covariance with X, that moves by exp(jump Z) in a fall. */
export function tilted({ drift, variance, falls }: Motion, covariance: number, jump: number): Motion {
  return { drift: drift + covariance, variance, falls: falls && { ...falls, tilt: falls.tilt + jump } };
}

/** Σ rate × exp(aZ) over the falls. Infinity where it diverges. */
export function fallMoment({ falls }: Motion, a: number): number {
  return falls ? falls.intensity * Math.exp(falls.sizes.logMoment(falls.tilt + a)) : 0;
}

/** Σ rate × exp(aZ) (exp(step Z) − 1)/step, which at a small step is the derivative half way. */
export function fallSlope(motion: Motion, a: number, step: number): number {
  const { falls } = motion;
  if (!falls) return 0;
  if (fallMoment(motion, Math.min(a, a + step)) === Infinity) return -Infinity;
  if (Math.abs(step) > 1e-5) return (fallMoment(motion, a + step) - fallMoment(motion, a)) / step;
  const middle = a + step / 2;
  return fallMoment(motion, middle) * falls.sizes.centralMoments(falls.tilt + middle)[0];
}

/** Σ rate × exp(aZ) ((exp(step Z) − 1)/step)². */
export function fallCurvature(motion: Motion, a: number, step: number): number {
  const { falls } = motion;
  if (!falls) return 0;
  if (fallMoment(motion, Math.min(a, a + 2 * step)) === Infinity) return Infinity;
  if (Math.abs(step) > 1e-3) return (fallSlope(motion, a + step, step) - fallSlope(motion, a, step)) / step;
  const [mean, variance] = falls.sizes.centralMoments(falls.tilt + a + step);
  return fallMoment(motion, a + step) * (variance + mean * mean);
}

/** ψ(a)/a, where E exp(aX) = exp(ψ(a) t). It rises with a, and at 0 it is the mean growth of X. */
export function secant(motion: Motion, a: number): number {
  return motion.drift + (motion.variance * a) / 2 + fallSlope(motion, 0, a);
}

/** ψ(a), the Laplace exponent. */
function exponent(motion: Motion, a: number): number {
  return a * secant(motion, a);
}

/** Whether X ever rises, and so can reach a new peak. */
export function canRise({ drift, variance }: Motion): boolean {
  return variance > 0 || drift > 0;
}

/** The point between a ≤ 0 and 0 at which ψ is least. */
export function leastPoint(motion: Motion, from: number): number {
  // Floored, since the slope is −∞ where the falls have no moment.
  const slope = (a: number): number => Math.max(-1, motion.drift + motion.variance * a + fallSlope(motion, a, 0));
  if (slope(0) <= 0) return 0;
  return slope(from) >= 0 ? from : brent(slope, from, 0, 1e-14);
}

/** The long-run growth rate of E exp(weight L), the same from every state. */
export function localTimeGrowth(motion: Motion, weight: number): number {
  return weight >= 0 ? Math.max(0, exponent(motion, weight)) : exponent(motion, leastPoint(motion, weight));
}

/** The larger root of ψ(a) = rate, given a point at which ψ is less. X must be able to rise. */
export function largerRoot(motion: Motion, rate: number, below: number): number {
  const { drift, variance, falls } = motion;
  if (!falls) {
    // Of the quadratic's two forms, the one that does not cancel.
    const root = Math.sqrt(drift * drift + 2 * variance * rate);
    return drift > 0 ? (2 * rate) / (root + drift) : (root - drift) / variance;
  }
  let above = Math.max(1, 2 * below);
  while (exponent(motion, above) < rate) above *= 2;
  return brent((a) => exponent(motion, a) - rate, below, above, 1e-15);
}

/**
 * The θ with ψ(−θ) = 0, for a motion that rises on average. P(depth > z) ≤ exp(−θz) under the stationary law
 * (Lundberg's bound), with equality if there are no falls.
 */
export function tailExponent(motion: Motion): number {
  if (fallSlope(motion, 0, 0) === 0) return (2 * motion.drift) / motion.variance;
  let beyond = 1;
  while (secant(motion, -beyond) > 0) beyond *= 2;
  return brent((theta) => Math.max(-1, secant(motion, -theta)), 0, beyond, 1e-14);
}
