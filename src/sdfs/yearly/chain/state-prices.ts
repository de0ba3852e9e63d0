import { type Chain, DISASTER } from '../../../economies/chain/economy.js';
import type { StateFunction } from '../../../state.js';
import { type ChainDiscount, disasterPrice, logDiscount } from './discount.js';

/** With more normal states than this, or more sizes, results are not listed one by one. */
const MOST_LISTED = 12;

/** Something that can happen next year: a normal state, or a disaster of one size. */
export interface Outcome {
  readonly label: string;
  readonly to: number;
  readonly logGrowth: number;
  chance(from: number): number;
}

/** The outcomes that results name: each normal state, and each size as in `disaster:0.17`. */
export function listedOutcomes({ labels, logGrowth, rows, disasters }: Chain): Outcome[] {
  const states = logGrowth.length > MOST_LISTED ? [] : logGrowth;
  const outcomes: Outcome[] = states.map((growth, to) => ({
    label: labels[to],
    to,
    logGrowth: growth,
    chance: (from) => (1 - rows[from].disaster) * rows[from].next[to],
  }));
  const sizes = disasters.sizes.discrete ? disasters.sizes.outcomes : [];
  if (sizes.length < 2 || sizes.length > MOST_LISTED) return outcomes;
  const bySize = sizes.map(({ logJump, probability }) => ({
    label: `${DISASTER}:${Number(-Math.expm1(logJump).toPrecision(4))}`,
    to: logGrowth.length,
    logGrowth: logJump,
    chance: (from: number) => rows[from].disaster * probability,
  }));
  return new Set(bySize.map(({ label }) => label)).size < sizes.length ? outcomes : [...outcomes, ...bySize];
}

/** `statePrice(x)`, the price of 1 paid next year if x happens, and `stateDiscount(x)`, the discount factor there. */
export function statePrices(discount: ChainDiscount, chain: Chain): Record<string, StateFunction> {
  const results: Record<string, StateFunction> = {};
  for (const { label, to, logGrowth, chance } of listedOutcomes(chain)) {
    const factor: StateFunction = ([from]) => Math.exp(logDiscount(discount, from, to, logGrowth));
    results[`statePrice(${label})`] = (state) => chance(state[0]) && chance(state[0]) * factor(state);
    if (to < chain.logGrowth.length) results[`stateDiscount(${label})`] = factor;
  }
  if (chain.disasters.probability > 0) {
    results[`statePrice(${DISASTER})`] = ([from]) => disasterPrice(discount, chain, from, 0);
  }
  return results;
}
