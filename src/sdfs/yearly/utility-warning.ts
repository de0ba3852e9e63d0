import { evaluate } from '../../results.js';
import type { State } from '../../state.js';
import type { ClosedForms } from '../sdf.js';

/** Under power utility, tilted or not, lifetime utility is finite exactly where the claim to consumption is. */
export function utilityWarnings({ atState }: ClosedForms, state: State): string[] {
  if (!atState || evaluate(() => atState.wealthConsumption(state)).value !== null) return [];
  return [
    'Lifetime utility and wealth are infinite at these parameters. The discount factor still prices claims of finite maturity.',
  ];
}
