import { discreteSampler } from '../numerics/discrete.js';
import { expm1Over, logSumExp, sum } from '../numerics/stable.js';
import type { SizeLaw } from './size-law.js';

/** Finitely many fractional falls. The weights need not sum to 1. */
export function listedLaw(sizes: readonly number[], weights: readonly number[]): SizeLaw {
  const total = sum(weights);
  const outcomes = sizes
    .map((size, i) => ({ logJump: Math.log1p(-size), probability: weights[i] / total }))
    .filter(({ probability }) => probability > 0);
  const expect = (f: (logJump: number) => number): number =>
    outcomes.reduce((mean, { logJump, probability }) => mean + probability * f(logJump), 0);
  const logTerms = (k: number): number[] => outcomes.map((o) => Math.log(o.probability) + k * o.logJump);
  const logMoment = (k: number): number => (k === 0 ? 0 : logSumExp(logTerms(k)));
  const tilted = (tilt: number): number[] => {
    const logTotal = logMoment(tilt);
    return logTerms(tilt).map((term) => Math.exp(term - logTotal));
  };

  return {
    discrete: true,
    canRise: false,
    outcomes,
    logMoment,
    growthMoment: (k) => expect((logJump) => expm1Over(k, logJump)),
    centralMoments(tilt = 0) {
      const chances = tilted(tilt);
      const about = (centre: number, order: number): number =>
        sum(outcomes.map(({ logJump }, i) => chances[i] * (logJump - centre) ** order));
      const mean = about(0, 1);
      return [mean, about(mean, 2), about(mean, 3), about(mean, 4)];
    },
    cdf: (z, tilt = 0) => sum(tilted(tilt).filter((_, i) => outcomes[i].logJump <= z)),
    sampler(tilt = 0) {
      const pick = discreteSampler(tilted(tilt));
      return (uniform) => outcomes[pick(uniform)].logJump;
    },
  };
}
