import { normalCdf, normalQuantile } from '../numerics/normal.js';
import { gammaRule, normalRule, type Rule } from '../numerics/quadrature.js';
import { expm1Over } from '../numerics/stable.js';
import type { SizeLaw } from './size-law.js';

function outcomesOf({ nodes, weights }: Rule, origin: number, scale: number): SizeLaw['outcomes'] {
  return nodes
    .map((node, i) => ({ logJump: origin + scale * node, probability: weights[i] }))
    .filter(({ probability }) => probability > 0);
}

/**
 * Barro and Jin's (2011) law: 1/(1 − size) is Pareto above the smallest fall. So Z is its largest value less an
 * exponential of rate `exponent`, and a tilt adds to that rate.
 */
export function powerLaw(exponent: number, minimum: number): SizeLaw {
  const top = Math.log1p(-minimum);
  return {
    discrete: false,
    canRise: false,
    outcomes: outcomesOf(gammaRule(1), top, -1 / exponent),
    logMoment: (k) => (k > -exponent ? k * top - Math.log1p(k / exponent) : Infinity),
    growthMoment: (k) => (k > -exponent ? (exponent * expm1Over(k, top) - 1) / (exponent + k) : -Infinity),
    centralMoments(tilt = 0) {
      const scale = 1 / (exponent + tilt);
      return [top - scale, scale ** 2, -2 * scale ** 3, 9 * scale ** 4];
    },
    cdf: (z, tilt = 0) => Math.min(1, Math.exp((exponent + tilt) * (z - top))),
    sampler:
      (tilt = 0) =>
      (uniform) =>
        top + Math.log(uniform) / (exponent + tilt),
  };
}

/** Z is normal, and a tilt moves its mean. */
export function lognormalLaw(meanLog: number, sdLog: number): SizeLaw {
  const variance = sdLog ** 2;
  return {
    discrete: sdLog === 0,
    canRise: sdLog > 0 || meanLog > 0,
    outcomes: sdLog === 0 ? [{ logJump: meanLog, probability: 1 }] : outcomesOf(normalRule(), meanLog, sdLog),
    logMoment: (k) => k * (meanLog + (k * variance) / 2),
    growthMoment: (k) => expm1Over(k, meanLog + (k * variance) / 2),
    centralMoments: (tilt = 0) => [meanLog + tilt * variance, variance, 0, 3 * variance ** 2],
    cdf: (z, tilt = 0) => (sdLog === 0 ? Number(z >= meanLog) : normalCdf((z - meanLog - tilt * variance) / sdLog)),
    sampler:
      (tilt = 0) =>
      (uniform) =>
        meanLog + tilt * variance + sdLog * normalQuantile(uniform),
  };
}
