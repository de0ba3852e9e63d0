import type { ChainEconomy } from '../../economies/chain/economy.js';
import { meanLogGrowth, tiltRow } from '../../economies/chain/tilt.js';
import type { Market, Sdf } from '../sdf.js';
import { chainClosedForms } from '../yearly/chain/closed-forms.js';
import { chainIncrement } from '../yearly/chain/discount.js';
import { utilityWarnings } from '../yearly/utility-warning.js';
import type { TiltPreferences } from './preferences.js';

/** The tilt is normalised state by state, so that beliefs are again a chain. */
export function tiltOnChain(
  { timePreference, riskAversion, tailAversion }: TiltPreferences,
  economy: ChainEconomy,
  market: Market,
): Sdf {
  const beliefs = economy.rows.map((row) => tiltRow(economy, row, -tailAversion));
  const discount = {
    from: Float64Array.from(beliefs, ({ logNormaliser }) => -timePreference - logNormaliser),
    to: new Float64Array(beliefs.length),
    aversion: riskAversion + tailAversion,
  };
  const closedForms = chainClosedForms(discount, economy, market);
  return {
    logIncrement: chainIncrement(discount),
    warnings: utilityWarnings(closedForms, [0]),
    closedForms: {
      ...closedForms,
      atState: {
        ...closedForms.atState,
        'disasterProbability.tilted': ([i]) => beliefs[i].disaster,
        relativeEntropy: ([i]) =>
          Math.max(-tailAversion * meanLogGrowth(economy, beliefs[i], -tailAversion) - beliefs[i].logNormaliser, 0),
      },
    },
  };
}
