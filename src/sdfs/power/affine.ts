import type { AffineEconomy } from '../../economies/dynamics.js';
import { closedFormsOf } from '../epstein-zin/affine/closed-forms.js';
import { solvePower } from '../epstein-zin/affine/methods.js';
import { infiniteUtility } from '../epstein-zin/affine/utility.js';
import type { Market, Sdf } from '../sdf.js';
import type { PowerPreferences } from './preferences.js';

/** Power utility is recursive utility with an EIS of 1/riskAversion, whose discount factor needs no value function. */
export function powerOnAffine(
  { timePreference, riskAversion }: PowerPreferences,
  economy: AffineEconomy,
  market: Market,
): Pick<Sdf, 'closedForms' | 'warnings'> {
  const reason = infiniteUtility({ timePreference, riskAversion, eis: 1 / riskAversion }, economy);
  return {
    closedForms: closedFormsOf(economy, market, solvePower(economy, timePreference, riskAversion, market.method)),
    warnings: reason ? [`Utility and wealth are infinite, though other prices may be finite: ${reason}.`] : [],
  };
}
