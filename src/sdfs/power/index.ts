import { z } from 'zod';
import type { Economy } from '../../economies/economy.js';
import type { Step } from '../../economies/step.js';
import { discounting, riskAversion, timePreferenceOf } from '../discounting.js';
import { defineSdf, type Market, type Sdf } from '../sdf.js';
import { powerOnAffine } from './affine.js';
import { powerOnChain } from './chain.js';
import { powerOnGbmMax } from './gbm-max.js';
import { powerOnIid } from './iid.js';
import type { PowerPreferences } from './preferences.js';

type Theory = (preferences: PowerPreferences, economy: never, market: Market) => Pick<Sdf, 'closedForms' | 'warnings'>;

const theories: Readonly<Record<string, Theory | undefined>> = {
  iid: powerOnIid,
  chain: powerOnChain,
  'jump-diffusion': powerOnAffine,
  affine: powerOnAffine,
  'gbm-max': powerOnGbmMax,
};

function powerIncrement(step: Step, out: Float64Array, timePreference: number, riskAversion: number): void {
  const { size, logGrowth } = step;
  const impatience = -timePreference * step.dt;
  for (let i = 0; i < size; i++) out[i] = impatience - riskAversion * logGrowth[i];
}

/** Time-additive utility with constant relative risk aversion: M = exp(−timePreference t) C^−riskAversion. */
export const power = defineSdf({
  name: 'power',
  summary: 'Time-additive utility with constant relative risk aversion',
  parameters: z.object({ ...discounting, riskAversion }),
  create(parameters, economy: Economy, market) {
    const preferences = { timePreference: timePreferenceOf(parameters), riskAversion: parameters.riskAversion };
    return {
      anyStep: true,
      logIncrement: (step, out) => powerIncrement(step, out, preferences.timePreference, preferences.riskAversion),
      ...theories[economy.type]?.(preferences, economy as never, market),
    };
  },
});
