import type { ChainEconomy } from '../../economies/chain/economy.js';
import type { Market, Sdf } from '../sdf.js';
import { chainClosedForms } from '../yearly/chain/closed-forms.js';
import { utilityWarnings } from '../yearly/utility-warning.js';
import type { PowerPreferences } from './preferences.js';

export function powerOnChain(
  { timePreference, riskAversion }: PowerPreferences,
  economy: ChainEconomy,
  market: Market,
): Pick<Sdf, 'closedForms' | 'warnings'> {
  const to = new Float64Array(economy.rows.length);
  const closedForms = chainClosedForms(
    { from: to.map(() => -timePreference), to, aversion: riskAversion },
    economy,
    market,
  );
  return { closedForms, warnings: utilityWarnings(closedForms, [0]) };
}
