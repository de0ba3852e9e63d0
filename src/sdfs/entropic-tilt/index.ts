import { z } from 'zod';
import { discounting, riskAversion, timePreferenceOf } from '../discounting.js';
import { defineSdf, type Market, type Sdf } from '../sdf.js';
import { tiltOnChain } from './chain.js';
import { tiltOnIid } from './iid.js';
import type { TiltPreferences } from './preferences.js';

type Theory = (preferences: TiltPreferences, economy: never, market: Market) => Sdf;

const theories: Readonly<Record<string, Theory>> = { iid: tiltOnIid, chain: tiltOnChain };

/** Meyerheim (2025): M = exp(−timePreference − (riskAversion + tailAversion) g) / E exp(−tailAversion g). */
export const entropicTilt = defineSdf({
  name: 'entropic-tilt',
  summary: 'Power utility under beliefs that are tilted towards low growth',
  parameters: z.object({
    ...discounting,
    riskAversion,
    tailAversion: z.number().nonnegative().describe('Beliefs weigh each outcome by exp(−tailAversion × log growth)'),
  }),
  economies: Object.keys(theories),
  create(parameters, economy, market) {
    const { riskAversion, tailAversion } = parameters;
    const preferences = { timePreference: timePreferenceOf(parameters), riskAversion, tailAversion };
    return theories[economy.type](preferences, economy as never, market);
  },
});
