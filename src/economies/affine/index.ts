import type { AffineEconomy } from '../dynamics.js';
import type { EconomyDefinition } from '../economy.js';
import { checkAdmissible, checkIntensities } from './admissible.js';
import { lawOf, stateVariable, stationaryLaw } from './law.js';
import { economyMoments } from './moments.js';
import { type AffineParameters, affineParameters } from './parameters.js';
import { readCoefficients } from './read.js';
import { AffineSimulator } from './simulator.js';
import { checkStationary, stationaryMean } from './stationary.js';

/** Other economies take a disaster's size as a positive fall, so a positive number here is likely the same habit. */
function risingDisasters({ jumps }: AffineParameters): string[] {
  return jumps.flatMap(({ disaster, outcomes }, index) =>
    disaster && outcomes.every(({ consumption }) => consumption >= 0)
      ? [
          `economy.jumps.${index} counts as a disaster but never lowers consumption. Outcomes are changes in logs, ` +
            'so a fall of 30% is -0.357. For another kind of jump, write disaster: false.',
        ]
      : [],
  );
}

export const affine: EconomyDefinition<AffineParameters> = {
  name: 'affine',
  summary: 'Continuous time, with up to 8 states and any jumps that are affine in them',
  parameters: affineParameters,
  equityTypes: ['levered', 'affine'],
  create(parameters): AffineEconomy {
    const model = readCoefficients(parameters);
    const nonNegative = checkAdmissible(model, parameters);
    checkStationary(model);
    const { names, growth, ...motion } = model;
    const dynamics = { ...motion, mean: stationaryMean(model) };
    const law = lawOf(dynamics, nonNegative);
    checkIntensities(model, law.marginals);
    const economy: AffineEconomy = {
      type: 'affine',
      time: 'continuous',
      states: names.map((name, i) => stateVariable(name, law.marginals[i])),
      growth: { ...growth, isolated: true },
      dynamics,
      warnings: risingDisasters(parameters),
      simulator: (setup) => new AffineSimulator(economy, law, setup),
      stationaryLaw: () => stationaryLaw(law),
      closedForms: (sample, years) => economyMoments(economy, sample, years),
    };
    return economy;
  },
};
