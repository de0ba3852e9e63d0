import { z } from 'zod';
import type { ChainEconomy } from '../../economies/chain/economy.js';
import { discounting, riskAversion, timePreferenceOf } from '../discounting.js';
import { defineSdf } from '../sdf.js';
import { chainClosedForms } from '../yearly/chain/closed-forms.js';
import { chainIncrement } from '../yearly/chain/discount.js';
import { recursiveDiscount } from '../yearly/chain/utility.js';
import { disappointmentResults } from './outcomes.js';

/** Recursive utility whose certainty equivalent gives extra weight to outcomes that fall short of it (Dolmas 2015). */
export const disappointment = defineSdf({
  name: 'disappointment',
  summary: 'Recursive utility with extra weight on outcomes that disappoint',
  parameters: z.object({
    ...discounting,
    riskAversion,
    eis: z.number().positive().describe('Elasticity of intertemporal substitution'),
    disappointmentAversion: z.number().nonnegative().describe('Extra weight on an outcome that disappoints'),
    disappointmentThreshold: z
      .number()
      .positive()
      .max(1)
      .default(1)
      .describe('An outcome disappoints below this share of the certainty equivalent'),
  }),
  economies: ['chain'],
  create(parameters, economy, market) {
    const chain = economy as ChainEconomy;
    const discount = recursiveDiscount({ ...parameters, timePreference: timePreferenceOf(parameters) }, chain);
    const closedForms = chainClosedForms(discount, chain, market);
    const atState = { ...closedForms.atState, ...disappointmentResults(discount, chain) };
    return { logIncrement: chainIncrement(discount), closedForms: { ...closedForms, atState } };
  },
});
