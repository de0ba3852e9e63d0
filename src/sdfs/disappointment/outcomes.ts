import { type Chain, DISASTER } from '../../economies/chain/economy.js';
import { shareBelow } from '../../economies/yearly/payoff.js';
import type { StateFunction } from '../../state.js';
import { type ChainDiscount, disappoints, disasterPenalty } from '../yearly/chain/discount.js';
import { listedOutcomes } from '../yearly/chain/state-prices.js';

/** Which outcomes disappoint, from each state. None does where disappointment has no weight. */
export function disappointmentResults(discount: ChainDiscount, chain: Chain): Record<string, StateFunction> {
  const { disappointments } = discount;
  const weight = disappointments?.weight ?? 0;
  const marked = (from: number, to: number, logGrowth: number): number =>
    disappointments && disappoints(disappointments, from, to, logGrowth) ? 1 : 0;
  const disasterShare = (from: number): number => {
    const penalty = disasterPenalty(discount, from);
    return penalty ? shareBelow(chain.disasters.sizes, 0, penalty.cutoff) : 0;
  };
  const probability = (from: number): number => {
    const { disaster, next } = chain.rows[from];
    const calm = next.reduce((sum, p, to) => sum + p * marked(from, to, chain.logGrowth[to]), 0);
    return (1 - disaster) * calm + disaster * disasterShare(from);
  };

  const results: Record<string, StateFunction> = { disappointmentProbability: ([from]) => probability(from) };
  for (const { label, to, logGrowth } of listedOutcomes(chain)) {
    if (to < chain.logGrowth.length) results[`disappoints(${label})`] = ([from]) => marked(from, to, logGrowth);
  }
  if (chain.disasters.probability > 0) {
    results[`disappoints(${DISASTER})`] = ([from]) => disasterShare(from);
    results['disasterProbability.distorted'] = ([from]) =>
      (chain.rows[from].disaster * (1 + weight * disasterShare(from))) / (1 + weight * probability(from));
  }
  return results;
}
