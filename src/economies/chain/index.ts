import { sizeFormulas } from '../../disasters/formulas.js';
import { certain } from '../../numerics/moments.js';
import type { Formulas } from '../../results.js';
import type { Sample } from '../../sample.js';
import type { EconomyDefinition, StateVariable } from '../economy.js';
import { momentFormulas } from '../series.js';
import { NO_BILL_DEFAULT, payoffInDisaster } from '../yearly/payoff.js';
import type { Chain, ChainEconomy } from './economy.js';
import { type ChainParameters, chainParameters, readChain, roundingWarnings } from './parameters.js';
import { initialLaw, sampleLaws } from './samples.js';
import { chainSimulator } from './simulator.js';

/** A path that starts in the disaster state is safe for its first year. */
function noDisasterProbability(chain: Chain, years: number): number {
  const spared = 1 - chain.disasters.probability;
  const recovering = initialLaw(chain, 'drawn')[chain.logGrowth.length] ?? 0;
  return (recovering + (1 - recovering) * spared) * spared ** (years - 1);
}

function closedForms(chain: Chain, sample: Sample, years: number): Formulas {
  const { logGrowth, disasters } = chain;
  const laws = sampleLaws(chain, sample, years, {
    consumptionGrowth: { normal: (_, to) => logGrowth[to], disaster: () => disasters.sizes.centralMoments() },
    grossGrowth: {
      normal: (_, to) => Math.exp(logGrowth[to]),
      disaster: () =>
        payoffInDisaster(disasters.sizes, NO_BILL_DEFAULT, { logMean: 0, logVariance: 0, exposure: 1, promised: 0 }),
    },
    disasters: { normal: () => 0, disaster: () => certain(1) },
    state: { normal: (_, to) => to, disaster: () => certain(logGrowth.length) },
  });
  return {
    noDisasterProbability: () => noDisasterProbability(chain, years),
    ...(disasters.probability > 0 && sizeFormulas(disasters.sizes)),
    ...momentFormulas(laws),
  };
}

function stateVariable({ labels, population, start }: Chain): StateVariable {
  const highest = Math.max(...population);
  const ends = [0, labels.length - 1] as const;
  return {
    name: 'state',
    // Of states that tie up to rounding, the first.
    typical: start ?? population.findIndex((p) => p >= highest * (1 - 1e-12)),
    bounds: ends,
    range: ends,
    labels,
    probabilities: [...population],
  };
}

/** The economy of Mehra and Prescott (1985), with the disasters of Dolmas (2015). */
export const chain: EconomyDefinition<ChainParameters> = {
  name: 'chain',
  summary: 'Yearly growth on a Markov chain, with disasters that last a year',
  parameters: chainParameters,
  equityTypes: ['levered'],
  create(parameters): ChainEconomy {
    const built = readChain(parameters);
    const visited = [...built.population.keys()].filter((i) => built.population[i] > 0);
    return {
      ...built,
      type: 'chain',
      time: 'yearly',
      states: [stateVariable(built)],
      growth: { drift: [0, 0], variance: [0, 0] },
      warnings: roundingWarnings(parameters),
      simulator: (setup) => chainSimulator(built, setup),
      stationaryLaw: () => ({ points: visited.map((i) => [i]), weights: visited.map((i) => built.population[i]) }),
      closedForms: (sample, years) => closedForms(built, sample, years),
    };
  },
};
