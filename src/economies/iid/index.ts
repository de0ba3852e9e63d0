import { z } from 'zod';
import { sizeFormulas } from '../../disasters/formulas.js';
import { certain, mix, plusNormal, shifted } from '../../numerics/moments.js';
import type { Formulas } from '../../results.js';
import type { Sample } from '../../sample.js';
import type { EconomyDefinition } from '../economy.js';
import { momentFormulas } from '../series.js';
import { disasterFields, readDisasters } from '../yearly/disasters.js';
import { disastersIn, type IidEconomy, type IidGrowth, jumpMoments } from './economy.js';
import { iidSimulator } from './simulator.js';

const parameters = z.object({
  meanLogGrowth: z.number().describe('Mean growth of log consumption a year, apart from disasters'),
  volatility: z.number().nonnegative().describe('Standard deviation of log growth, apart from disasters'),
  disasters: z.object(disasterFields).optional().describe('Permanent falls in consumption, at most one a year'),
});

function closedForms(growth: IidGrowth, sample: Sample, years: number): Formulas {
  const seen = disastersIn(sample, growth);
  return {
    noDisasterProbability: () => (1 - growth.disasters.probability) ** years,
    ...(growth.disasters.probability > 0 && sizeFormulas(growth.disasters.sizes)),
    ...momentFormulas({
      consumptionGrowth: {
        moments: () => plusNormal(shifted(jumpMoments(seen), growth.meanLogGrowth), growth.volatility ** 2),
      },
      disasters: {
        moments: () =>
          mix([
            [1 - seen.probability, certain(0)],
            [seen.probability, certain(1)],
          ]),
      },
    }),
  };
}

/** The economy of Rietz (1988), Barro (2006) and Meyerheim (2025). */
export const iid: EconomyDefinition<z.infer<typeof parameters>> = {
  name: 'iid',
  summary: 'Independent years of lognormal growth, with a constant chance of disaster',
  parameters,
  equityTypes: ['levered', 'lognormal', 'reduced-form'],
  create({ meanLogGrowth, volatility, disasters }): IidEconomy {
    const growth = { meanLogGrowth, volatility, disasters: readDisasters(disasters) };
    return {
      ...growth,
      type: 'iid',
      time: 'yearly',
      states: [],
      growth: { drift: [meanLogGrowth + volatility ** 2 / 2], variance: [volatility ** 2], isolated: true },
      simulator: (setup) => iidSimulator(growth, setup),
      stationaryLaw: () => ({ points: [[]], weights: [1] }),
      closedForms: (sample, years) => closedForms(growth, sample, years),
    };
  },
};
