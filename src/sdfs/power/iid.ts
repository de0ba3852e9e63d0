import type { IidEconomy } from '../../economies/iid/economy.js';
import type { Market, Sdf } from '../sdf.js';
import { iidClosedForms } from '../yearly/iid/closed-forms.js';
import { utilityWarnings } from '../yearly/utility-warning.js';
import type { PowerPreferences } from './preferences.js';

export function powerOnIid(
  { timePreference, riskAversion }: PowerPreferences,
  economy: IidEconomy,
  market: Market,
): Pick<Sdf, 'closedForms' | 'warnings'> {
  const closedForms = iidClosedForms({ logScale: -timePreference, aversion: riskAversion }, economy, market);
  return { closedForms, warnings: utilityWarnings(closedForms, []) };
}
