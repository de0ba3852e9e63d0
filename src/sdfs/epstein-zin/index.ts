import { z } from 'zod';
import { discounting, riskAversion, timePreferenceOf } from '../discounting.js';
import { defineSdf, type Market, type Sdf } from '../sdf.js';
import { epsteinZinOnAffine } from './affine.js';
import { epsteinZinOnChain } from './chain.js';
import { epsteinZinOnIid } from './iid.js';
import type { RecursivePreferences } from './preferences.js';

type Theory = (preferences: RecursivePreferences, economy: never, market: Market) => Sdf;

const theories: Readonly<Record<string, Theory>> = {
  iid: epsteinZinOnIid,
  chain: epsteinZinOnChain,
  'jump-diffusion': epsteinZinOnAffine,
  affine: epsteinZinOnAffine,
};

/** Recursive utility (Epstein and Zin 1989). Its discount factor needs the value function, so each economy has its own. */
export const epsteinZin = defineSdf({
  name: 'epstein-zin',
  summary: 'Recursive utility, which parts risk aversion from the elasticity of substitution',
  parameters: z.object({
    ...discounting,
    riskAversion,
    eis: z.number().positive().describe('Elasticity of intertemporal substitution'),
  }),
  economies: Object.keys(theories),
  create(parameters, economy, market) {
    const { riskAversion, eis } = parameters;
    const preferences = { timePreference: timePreferenceOf(parameters), riskAversion, eis };
    return theories[economy.type](preferences, economy as never, market);
  },
});
