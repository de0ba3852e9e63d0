import type { SizeLaw } from '../../../disasters/size-law.js';
import { NoSolution } from '../../../errors.js';
import { normalCdf } from '../../../numerics/normal.js';
import { panels } from '../../../numerics/quadrature.js';

type Outcomes = SizeLaw['outcomes'];

/** Beyond this many sums of jumps, Fourier inversion is cheaper than listing them. */
const MOST_SUMS = 50_000;
/** The trapezoid rule's error is about exp(−π / spacing), from the integrand's poles at ±i/2. */
const SPACING = 0.08;
const MOST_FREQUENCIES = 200_000;

/** For a continuous law, a fine rule over its quantiles, whose panels shrink towards both tails. */
function sizeOutcomes(sizes: SizeLaw, tilt: number): Outcomes {
  if (sizes.discrete) {
    const logTotal = sizes.logMoment(tilt);
    return sizes.outcomes.map(({ logJump, probability }) => ({
      logJump,
      probability: probability * Math.exp(tilt * logJump - logTotal),
    }));
  }
  const tail = Array.from({ length: 72 }, (_, k) => 2 ** (k / 2 - 42));
  const middle = Array.from({ length: 63 }, (_, k) => (k + 1) / 64);
  const { nodes, weights } = panels([...tail, ...middle, ...tail.map((u) => 1 - u).reverse()], 12);
  const quantile = sizes.sampler(tilt);
  return Array.from(nodes, (u, k) => ({ logJump: quantile(u), probability: weights[k] }));
}

/** The law of exposure × the year's jump, with disasters of this probability and sizes reweighted by exp(tilt Z). */
export function yearlyJumps(probability: number, sizes: SizeLaw, tilt: number, exposure: number): Outcomes {
  const disasters = sizeOutcomes(sizes, tilt).map((outcome) => ({
    logJump: exposure * outcome.logJump,
    probability: probability * outcome.probability,
  }));
  return [{ logJump: 0, probability: 1 - probability }, ...disasters].filter((outcome) => outcome.probability > 0);
}

/** E (strike − exp(X))⁺ for a normal X (Black 1976). */
function normalPut(mean: number, variance: number, strike: number): number {
  if (variance === 0) return Math.max(strike - Math.exp(mean), 0);
  const sd = Math.sqrt(variance);
  const distance = (Math.log(strike) - mean) / sd;
  const exercised = normalCdf(distance - sd);
  return strike * normalCdf(distance) - (exercised && Math.exp(mean + variance / 2 + Math.log(exercised)));
}

/** The law of a sum of yearly jumps, with equal sums merged; undefined if there are too many. */
function convolve(jumps: Outcomes, years: number): Outcomes | undefined {
  let sums = years > 0 ? jumps : [{ logJump: 0, probability: 1 }];
  for (let year = 1; year < years; year++) {
    if (sums.length * jumps.length > MOST_SUMS) return undefined;
    const next = new Map<number, { logJump: number; probability: number }>();
    for (const past of sums) {
      for (const jump of jumps) {
        const logJump = past.logJump + jump.logJump;
        const probability = past.probability * jump.probability;
        const key = Math.round(logJump * 1e12);
        const known = next.get(key);
        if (known) known.probability += probability;
        else if (probability > 1e-30) next.set(key, { logJump, probability });
      }
    }
    sums = [...next.values()];
  }
  return sums;
}

/** E exp((½ + iu) J) at u = 0, SPACING, 2 SPACING, …, each term turned from one frequency to the next. */
function jumpTransform(jumps: Outcomes, count: number): [real: Float64Array, imaginary: Float64Array] {
  const real = new Float64Array(count);
  const imaginary = new Float64Array(count);
  for (const { logJump, probability } of jumps) {
    const cos = Math.cos(SPACING * logJump);
    const sin = Math.sin(SPACING * logJump);
    let x = probability * Math.exp(logJump / 2);
    let y = 0;
    for (let k = 0; k < count; k++) {
      real[k] += x;
      imaginary[k] += y;
      const turned = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turned;
    }
  }
  return [real, imaginary];
}

/** Lewis (2001): E min(S, K) = (√K / π) ∫₀^∞ Re[K^−iu E S^(½ + iu)] / (u² + ¼) du. */
function fourierPut(mean: number, variance: number, jumps: Outcomes, years: number, strike: number): number {
  const count = Math.ceil(Math.sqrt(60 / variance) / SPACING) + 1;
  if (count > MOST_FREQUENCIES) {
    throw new NoSolution('with so many disaster sizes and so little volatility, this put has no closed form');
  }
  const [real, imaginary] = jumpTransform(jumps, count);
  let integral = 0;
  for (let k = 0; k < count; k++) {
    const u = k * SPACING;
    const logModulus = mean / 2 + ((0.25 - u * u) * variance) / 2 + years * Math.log(Math.hypot(real[k], imaginary[k]));
    const phase = u * (mean + variance / 2 - Math.log(strike)) + years * Math.atan2(imaginary[k], real[k]);
    integral += ((k === 0 ? 0.5 : 1) * Math.exp(logModulus) * Math.cos(phase)) / (u * u + 0.25);
  }
  return Math.max(strike - (Math.sqrt(strike) * SPACING * integral) / Math.PI, 0);
}

/** E (strike − S)⁺, where log S adds up, over the years, a normal with this yearly mean and variance and a jump. */
export function expectedPut(mean: number, variance: number, jumps: Outcomes, years: number, strike: number): number {
  if (strike <= 0) return 0;
  const sums = convolve(jumps, years);
  if (!sums) return fourierPut(years * mean, years * variance, jumps, years, strike);
  let total = 0;
  for (const { logJump, probability } of sums) {
    total += probability * normalPut(years * mean + logJump, years * variance, strike);
  }
  return total;
}
