import { gammaCdf, gammaQuantile } from '../../numerics/gamma.js';
import { gammaRule } from '../../numerics/quadrature.js';
import { lazy } from '../../results.js';
import type { AffineDynamics, AffineEconomy } from '../dynamics.js';
import type { EconomyDefinition, StateVariable, StationaryLaw } from '../economy.js';
import { jumpDiffusionMoments } from './moments.js';
import { type JumpDiffusion, parameters, readParameters, stationaryGamma } from './parameters.js';
import { JumpDiffusionSimulator } from './simulator.js';

function intensityVariable({ intensity, pinned }: JumpDiffusion): StateVariable {
  const { mean } = intensity;
  const bounds: [number, number] = pinned ? [mean, mean] : [0, Infinity];
  const known = { name: 'intensity', typical: mean, bounds };
  const gamma = stationaryGamma(intensity);
  if (!gamma) return { ...known, range: [mean, mean] };
  const { shape, scale } = gamma;
  const quantile = (share: number): number => scale * gammaQuantile(shape, share);
  const range = lazy(() => [quantile(0.005), Math.max(quantile(0.995), mean)] as const);
  return {
    ...known,
    get range() {
      return range();
    },
    cdf: (value) => gammaCdf(shape, value / scale),
  };
}

function stationaryLaw({ intensity }: JumpDiffusion): StationaryLaw {
  const gamma = stationaryGamma(intensity);
  if (!gamma) return { points: [[intensity.mean]], weights: [1] };
  const { nodes, weights } = gammaRule(gamma.shape);
  return { points: nodes.map((node) => [gamma.scale * node]), weights };
}

function dynamics({ intensity: { mean, reversion, variance }, sizes }: JumpDiffusion): AffineDynamics {
  const outcomes = sizes.outcomes.map(({ logJump, probability }) => ({
    probability,
    consumption: logJump,
    dividend: logJump,
    states: [0],
  }));
  return {
    drift: [[reversion * mean, -reversion]],
    covariance: [[[0, variance]]],
    jumps: [{ name: 'disaster', disaster: true, intensity: [0, 1], outcomes, sizes }],
    mean: [mean],
  };
}

/** Wachter's (2013) economy: lognormal growth, and disasters whose intensity follows a square-root process. */
export const jumpDiffusion: EconomyDefinition<typeof parameters._output> = {
  name: 'jump-diffusion',
  summary: 'Continuous time, with a disaster intensity that moves',
  parameters,
  equityTypes: ['levered', 'lognormal'],
  create(given): AffineEconomy {
    const model = readParameters(given);
    const economy: AffineEconomy = {
      type: 'jump-diffusion',
      time: 'continuous',
      states: [intensityVariable(model)],
      growth: { drift: [model.drift, 0], variance: [model.volatility ** 2, 0], isolated: true },
      dynamics: dynamics(model),
      simulator: (setup) => new JumpDiffusionSimulator(model, setup),
      stationaryLaw: () => stationaryLaw(model),
      closedForms: (sample, years) => jumpDiffusionMoments(economy, sample, years),
    };
    return economy;
  },
};
