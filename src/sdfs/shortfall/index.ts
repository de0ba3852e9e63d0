import { z } from 'zod';
import type { GbmMaxEconomy } from '../../economies/gbm-max/economy.js';
import type { Step } from '../../economies/step.js';
import { discounting, riskAversion, timePreferenceOf } from '../discounting.js';
import { defineSdf } from '../sdf.js';
import { shortfallTheory } from './closed-forms.js';

/** Adds constant + onGrowth Δlog consumption + onPeak Δlog peak. The peak is consumption over the peak ratio. */
function addGrowth(step: Step, out: Float64Array, constant: number, onGrowth: number, onPeak: number): void {
  const { size, logGrowth } = step;
  const before = step.before.logPeakRatio;
  const after = step.after.logPeakRatio;
  const slope = onGrowth + onPeak;
  for (let i = 0; i < size; i++) out[i] += constant + slope * logGrowth[i] - onPeak * (after[i] - before[i]);
}

/**
 * Guasoni and Huberman (2015). Utility is of consumption over its peak to the power shortfallAversion, and the peak
 * is taken as given, so M = exp(−timePreference t) C^−riskAversion peak^k with k = shortfallAversion (riskAversion − 1).
 */
export const shortfall = defineSdf({
  name: 'shortfall',
  summary: 'Utility of consumption relative to its past peak',
  parameters: z.object({
    ...discounting,
    riskAversion,
    shortfallAversion: z.number().min(0).lt(1).describe('Power of the past peak in utility: 0 is power utility'),
  }),
  economies: ['gbm-max'],
  create(parameters, given, market) {
    const economy = given as GbmMaxEconomy;
    const { riskAversion, shortfallAversion } = parameters;
    const timePreference = timePreferenceOf(parameters);
    const peakWeight = shortfallAversion * (riskAversion - 1);
    const { closedForms, warnings } = shortfallTheory(
      { timePreference, riskAversion, shortfallAversion },
      economy,
      market,
    );
    return {
      anyStep: true,
      tracks: { values: { logPeakRatio: economy.logPeakRatio } },
      logIncrement(step, out) {
        out.fill(0, 0, step.size);
        addGrowth(step, out, -timePreference * step.dt, -riskAversion, peakWeight);
      },
      closedForms: {
        ...closedForms,
        // −k dL, where local time is the growth of the peak before its decay.
        addToBillReturn: (step, out) => addGrowth(step, out, -peakWeight * economy.peakDecay * step.dt, 0, -peakWeight),
      },
      warnings,
    };
  },
});
