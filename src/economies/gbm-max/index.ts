import { z } from 'zod';
import { sizeLaw, sizesField } from '../../disasters/sizes.js';
import { InputError } from '../../errors.js';
import { lazy } from '../../results.js';
import type { State } from '../../state.js';
import { MAX_INTENSITY } from '../disaster.js';
import type { EconomyDefinition, StateVariable } from '../economy.js';
import type { GbmMaxEconomy } from './economy.js';
import { economyFormulas } from './moments.js';
import { depthOf, type Falls, type Motion, secant, tailExponent } from './motion.js';
import { GbmMaxSimulator } from './simulator.js';
import { isStationary, stationaryCdf, stationaryLaw, stationaryMoment } from './stationary.js';
import { yearlyLaws } from './yearly-law.js';

const parameters = z.object({
  drift: z.number().describe('Drift of dC/C a year, between disasters'),
  volatility: z.number().nonnegative().describe('Volatility of consumption a year, between disasters'),
  peakDecay: z.number().nonnegative().default(0).describe('Rate a year at which the remembered peak fades'),
  disasters: z
    .object({
      intensity: z.number().nonnegative().max(MAX_INTENSITY).describe('Mean number of disasters a year, a constant'),
      sizes: sizesField,
    })
    .optional()
    .describe('Poisson falls in consumption'),
});

type Parameters = z.infer<typeof parameters>;

function fallsOf(given: Parameters['disasters']): Falls | undefined {
  if (!given) return undefined;
  const field = 'economy.disasters.sizes';
  const sizes = sizeLaw(given.sizes, field);
  if (sizes.canRise) {
    throw new InputError(
      'lets consumption jump up, past its peak, and gbm-max takes falls only. Give a list of sizes or a powerLaw.',
      field,
    );
  }
  return given.intensity > 0 ? { intensity: given.intensity, sizes, tilt: 0 } : undefined;
}

/** With no stationary law, the range is what a path from the peak covers in this many years. */
const WANDERING_YEARS = 60;

function peakRatio(motion: Motion): StateVariable {
  const variable = { name: 'peakRatio', bounds: [0, 1] } as const;
  if (!isStationary(motion)) {
    const reach = -secant(motion, 0) * WANDERING_YEARS + 3 * Math.sqrt(motion.variance * WANDERING_YEARS);
    return { ...variable, typical: 1, range: [Math.exp(-reach), 1] };
  }
  return {
    ...variable,
    typical: stationaryMoment(motion, 1),
    range: [0.01 ** (1 / tailExponent(motion)), 1],
    cdf: (ratio) => stationaryCdf(motion, ratio),
  };
}

/** Lognormal consumption and its running maximum (Guasoni and Huberman 2015), with Poisson disasters added. */
export const gbmMax: EconomyDefinition<Parameters> = {
  name: 'gbm-max',
  summary: 'Lognormal consumption and its running peak, with optional disasters',
  parameters,
  equityTypes: ['levered', 'lognormal'],
  create({ drift, volatility, peakDecay, disasters }): GbmMaxEconomy {
    const variance = volatility ** 2;
    const motion = { drift: drift + peakDecay - variance / 2, variance, falls: fallsOf(disasters) };
    const economy: GbmMaxEconomy = {
      type: 'gbm-max',
      time: 'continuous',
      states: [peakRatio(motion)],
      growth: { drift: [drift, 0], variance: [variance, 0] },
      warnings: isStationary(motion)
        ? []
        : [
            'consumption does not outgrow its peak on average, so peakRatio has no stationary law. Paths start at the peak, and their moments depend on the years.',
          ],
      peakDecay,
      motion,
      logPeakRatio: ([ratio]: State) => -depthOf(ratio),
      yearlyLaws: yearlyLaws(motion),
      afterJump: ([ratio], logJump) => [ratio * Math.exp(logJump)],
      simulator: (setup) => new GbmMaxSimulator(economy, setup),
      stationaryLaw: lazy(() => stationaryLaw(motion)),
      closedForms: (sample, years) => economyFormulas(economy, sample, years),
    };
    return economy;
  },
};
