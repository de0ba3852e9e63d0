import type { AffineEconomy } from '../../economies/dynamics.js';
import { NoSolution } from '../../errors.js';
import type { Market, Sdf } from '../sdf.js';
import { closedFormsOf } from './affine/closed-forms.js';
import { alongPaths } from './affine/increment.js';
import { solveRecursive } from './affine/methods.js';
import { infiniteUtility } from './affine/utility.js';
import type { RecursivePreferences } from './preferences.js';

/** Recursive utility in an affine jump-diffusion (Tsai and Wachter 2017), of which Wachter (2013) is a case. */
export function epsteinZinOnAffine(preferences: RecursivePreferences, economy: AffineEconomy, market: Market): Sdf {
  // The model comes first: an approximation, or a truncated grid, can converge where no solution exists.
  const reason = infiniteUtility(preferences, economy);
  if (reason) throw new NoSolution(`utility is infinite: ${reason}.`);
  const solved = solveRecursive(preferences, economy, market.method);
  return { ...alongPaths(solved.discount), closedForms: closedFormsOf(economy, market, solved) };
}
