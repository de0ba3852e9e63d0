import { binomialSum } from './binomial.js';

/** The mean and the second to fourth central moments. */
export type Moments = readonly [mean: number, second: number, third: number, fourth: number];

/** The first four cumulants, or the first four moments about zero. */
export type Four = readonly [number, number, number, number];

/** One branch of a mixture, with its probability. */
export type Branch = readonly [weight: number, moments: Moments];

export function certain(value: number): Moments {
  return [value, 0, 0, 0];
}

export function shifted([mean, second, third, fourth]: Moments, shift: number): Moments {
  return [mean + shift, second, third, fourth];
}

export function scaled([mean, second, third, fourth]: Moments, factor: number): Moments {
  return [mean * factor, second * factor ** 2, third * factor ** 3, fourth * factor ** 4];
}

/** Adds an independent normal with mean zero. */
export function plusNormal([mean, second, third, fourth]: Moments, variance: number): Moments {
  return [mean, second + variance, third, fourth + 6 * second * variance + 3 * variance ** 2];
}

/** As polynomials in u = exp(logVariance) − 1, which keep their digits as the variance vanishes. */
export function lognormal(mean: number, logVariance: number): Moments {
  if (mean === 0) return certain(0);
  const u = Math.expm1(logVariance);
  return scaled([1, u, u * u * (3 + u), u * u * (3 + u * (16 + u * (15 + u * (6 + u))))], mean);
}

/** The first four moments about zero. */
export function aboutZero([mean, second, third, fourth]: Moments): Four {
  return [
    mean,
    second + mean ** 2,
    third + 3 * mean * second + mean ** 3,
    fourth + 4 * mean * third + 6 * mean ** 2 * second + mean ** 4,
  ];
}

/** A moment about the mean, from those about zero. It is a difference, so it loses digits where the spread is small. */
export function aboutMean(raw: (order: number) => number, order: number): number {
  return binomialSum(order, (k) => (k === 0 ? 1 : raw(k)) * (-raw(1)) ** (order - k));
}

export function fromCumulants([first, second, third, fourth]: Four): Moments {
  return [first, second, third, fourth + 3 * second * second];
}

/** The moments of a mixture whose weights sum to 1. A branch of weight zero may hold anything. */
export function mix(all: readonly Branch[]): Moments {
  const branches = all.filter(([weight]) => weight > 0);
  const [, [anchor]] = branches.reduce((heaviest, branch) => (branch[0] > heaviest[0] ? branch : heaviest));
  const mean = anchor + branches.reduce((total, [weight, moments]) => total + weight * (moments[0] - anchor), 0);
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (const [weight, moments] of branches) {
    const gap = moments[0] - mean;
    second += weight * (moments[1] + gap * gap);
    third += weight * (moments[2] + gap * (3 * moments[1] + gap * gap));
    fourth += weight * (moments[3] + gap * (4 * moments[2] + gap * (6 * moments[1] + gap * gap)));
  }
  return [mean, second, third, fourth];
}
