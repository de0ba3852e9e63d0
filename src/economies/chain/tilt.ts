import { logSumExp, sum } from '../../numerics/stable.js';
import { finiteLogMoment } from '../yearly/disasters.js';
import type { Chain, Row } from './economy.js';

/** A row once each outcome is reweighted by exp(tilt × log growth), with the log of the weights' mean. */
export function tiltRow(chain: Chain, row: Row, tilt: number): Row & { readonly logNormaliser: number } {
  if (tilt === 0) return { ...row, logNormaliser: 0 };
  const logWeights = chain.logGrowth.map((growth, j) => Math.log(row.next[j]) + tilt * growth);
  const logTotal = logSumExp(logWeights);
  const next = Float64Array.from(logWeights, (logWeight) => Math.exp(logWeight - logTotal));
  if (row.disaster === 0) return { disaster: 0, next, logNormaliser: logTotal };
  const struck = Math.log(row.disaster) + finiteLogMoment(chain.disasters.sizes, tilt, 'the weight on disasters');
  const logNormaliser = logSumExp([Math.log1p(-row.disaster) + logTotal, struck]);
  return { disaster: Math.min(Math.exp(struck - logNormaliser), 1), next, logNormaliser };
}

/** The mean log growth of the year ahead, under a row that was tilted by `tilt`. */
export function meanLogGrowth(chain: Chain, { disaster, next }: Row, tilt: number): number {
  const struck = disaster && disaster * chain.disasters.sizes.centralMoments(tilt)[0];
  return (1 - disaster) * sum(next.map((p, j) => p * chain.logGrowth[j])) + struck;
}
