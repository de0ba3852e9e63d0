import type { GbmMaxEconomy } from '../../economies/gbm-max/economy.js';
import type { Market, Sdf } from '../sdf.js';
import { shortfallTheory } from '../shortfall/closed-forms.js';
import type { PowerPreferences } from './preferences.js';

export function powerOnGbmMax(
  preferences: PowerPreferences,
  economy: GbmMaxEconomy,
  market: Market,
): Pick<Sdf, 'closedForms' | 'warnings'> {
  return shortfallTheory({ ...preferences, shortfallAversion: 0 }, economy, market);
}
