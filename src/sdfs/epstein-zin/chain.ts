import type { ChainEconomy } from '../../economies/chain/economy.js';
import type { Market, Sdf } from '../sdf.js';
import { chainClosedForms } from '../yearly/chain/closed-forms.js';
import { chainIncrement } from '../yearly/chain/discount.js';
import { recursiveDiscount } from '../yearly/chain/utility.js';
import type { RecursivePreferences } from './preferences.js';

export function epsteinZinOnChain(preferences: RecursivePreferences, economy: ChainEconomy, market: Market): Sdf {
  const discount = recursiveDiscount(
    { ...preferences, disappointmentAversion: 0, disappointmentThreshold: 1 },
    economy,
  );
  return { logIncrement: chainIncrement(discount), closedForms: chainClosedForms(discount, economy, market) };
}
