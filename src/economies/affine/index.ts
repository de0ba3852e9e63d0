import type { AffineEconomy } from '../dynamics.js';
import type { EconomyDefinition } from '../economy.js';
import { checkAdmissible } from './admissible.js';
import { type AffineParameters, affineParameters } from './parameters.js';
import { readCoefficients } from './read.js';
import { longRun } from './stationary.js';

export const affine: EconomyDefinition<AffineParameters> = {
  name: 'affine',
  summary: 'Any affine jump-diffusion, with up to 8 states (Tsai and Wachter 2017)',
  parameters: affineParameters,
  equityTypes: ['levered', 'affine'],
  create(parameters): AffineEconomy {
    const model = readCoefficients(parameters);
    const nonNegative = checkAdmissible(model, parameters);
    const { mean, covariance, reversion } = longRun(model);
    return {
      type: 'affine',
      time: 'continuous',
      states: model.names.map((name, i) => {
        const lowest = nonNegative[i] ? 0 : -Infinity;
        const reach = 2.6 * Math.sqrt(covariance[i][i] / (2 * reversion));
        const range = [Math.max(lowest, mean[i] - reach), mean[i] + reach] as const;
        return { name, typical: mean[i], bounds: [lowest, Infinity], range };
      }),
      growth: model.growth,
      dynamics: { drift: model.drift, covariance: model.covariance, jumps: model.jumps, mean },
      simulator() {
        throw new Error('not built yet');
      },
    };
  },
};
