import type { AffineEconomy } from '../../../src/economies/dynamics.js';
import type { Model } from '../../../src/scenario/scenario.js';
import { type Discounting, timePreferenceOf } from '../../../src/sdfs/discounting.js';
import { type Solved, solvePower, solveRecursive } from '../../../src/sdfs/epstein-zin/affine/methods.js';
import type { RecursivePreferences } from '../../../src/sdfs/epstein-zin/preferences.js';
import type { Method } from '../../../src/sdfs/sdf.js';

/** A model that Tsai and Wachter's (2017) theory covers. */
export interface AffineModel {
  readonly economy: AffineEconomy;
  readonly preferences: RecursivePreferences;
  /** Whether utility is recursive, and so has a value function to approximate. */
  readonly recursive: boolean;
  solve(method: Method): Solved;
}

export function affineModel({ economy: given, scenario, sdf }: Model): AffineModel | undefined {
  const recursive = scenario.sdf.type === 'epstein-zin';
  if (!('dynamics' in given && sdf.closedForms?.method && (recursive || scenario.sdf.type === 'power'))) return;
  const economy = given as AffineEconomy;
  const timePreference = timePreferenceOf(scenario.sdf as Discounting);
  const riskAversion = scenario.sdf.riskAversion as number;
  const preferences = {
    timePreference,
    riskAversion,
    eis: recursive ? (scenario.sdf.eis as number) : 1 / riskAversion,
  };
  return {
    economy,
    preferences,
    recursive,
    solve: (method) =>
      recursive
        ? solveRecursive(preferences, economy, method)
        : solvePower(economy, timePreference, riskAversion, method),
  };
}
