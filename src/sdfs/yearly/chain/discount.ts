import type { Chain } from '../../../economies/chain/economy.js';
import type { Step } from '../../../economies/step.js';
import { finiteLogMoment } from '../../../economies/yearly/disasters.js';
import { type Penalty, shareBelow } from '../../../economies/yearly/payoff.js';
import type { Sdf } from '../../sdf.js';

/** A year from i to j disappoints if logUtility[j] + log growth < threshold[i]. M is then 1 + weight times as large. */
export interface Disappointments {
  readonly weight: number;
  readonly logUtility: Float64Array;
  readonly threshold: Float64Array;
}

/** From state i to state j, log M = from[i] + to[j] − aversion × log growth. Every preference here has this form. */
export interface ChainDiscount {
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly aversion: number;
  readonly disappointments?: Disappointments;
}

/** Utility, prices and paths all use this one comparison, so that they settle a tie in the same way. */
export function disappoints(
  { logUtility, threshold }: Disappointments,
  from: number,
  to: number,
  logGrowth: number,
): boolean {
  return logGrowth < threshold[from] - logUtility[to];
}

/** Which disasters disappoint when they strike from this state. */
export function disasterPenalty({ disappointments }: ChainDiscount, from: number): Penalty | undefined {
  if (!disappointments) return undefined;
  const { weight, logUtility, threshold } = disappointments;
  return { weight, cutoff: threshold[from] - logUtility[logUtility.length - 1] };
}

export function logDiscount(discount: ChainDiscount, from: number, to: number, logGrowth: number): number {
  const { disappointments } = discount;
  const smooth = discount.from[from] + discount.to[to] - discount.aversion * logGrowth;
  if (!disappointments || !disappoints(disappointments, from, to, logGrowth)) return smooth;
  return smooth + Math.log1p(disappointments.weight);
}

/** The price, in state `from`, of consumption's growth to this power, paid only if a disaster strikes. */
export function disasterPrice(discount: ChainDiscount, chain: Chain, from: number, power: number): number {
  const chance = chain.rows[from].disaster;
  if (chance === 0) return 0;
  const { sizes } = chain.disasters;
  const tilt = power - discount.aversion;
  const penalty = disasterPenalty(discount, from);
  const level = discount.from[from] + discount.to[chain.logGrowth.length];
  const extra = penalty ? penalty.weight * shareBelow(sizes, tilt, penalty.cutoff) : 0;
  return chance * Math.exp(level + finiteLogMoment(sizes, tilt, 'the price')) * (1 + extra);
}

/** Entry j is the price, in state `from`, of consumption's growth to this power, paid only if state j comes next. */
export function priceRow(discount: ChainDiscount, chain: Chain, from: number, power: number): Float64Array {
  const { disaster, next } = chain.rows[from];
  const row = new Float64Array(chain.rows.length).fill(disasterPrice(discount, chain, from, power));
  chain.logGrowth.forEach((growth, to) => {
    const chance = (1 - disaster) * next[to];
    row[to] = chance && chance * Math.exp(logDiscount(discount, from, to, growth) + power * growth);
  });
  return row;
}

function smoothIncrement(step: Step, out: Float64Array, { from, to, aversion }: ChainDiscount): void {
  const { size, logGrowth } = step;
  const before = step.before.state;
  const after = step.after.state;
  for (let i = 0; i < size; i++) out[i] = from[before[i] | 0] + to[after[i] | 0] - aversion * logGrowth[i];
}

function kinkedIncrement(step: Step, out: Float64Array, discount: ChainDiscount, kink: Disappointments): void {
  const { size, logGrowth } = step;
  const { from, to, aversion } = discount;
  const { logUtility, threshold } = kink;
  const extra = Math.log1p(kink.weight);
  const before = step.before.state;
  const after = step.after.state;
  for (let i = 0; i < size; i++) {
    const start = before[i] | 0;
    const end = after[i] | 0;
    const growth = logGrowth[i];
    out[i] = from[start] + to[end] - aversion * growth + extra * +(growth < threshold[start] - logUtility[end]);
  }
}

export function chainIncrement(discount: ChainDiscount): Sdf['logIncrement'] {
  const { disappointments } = discount;
  if (disappointments) return (step, out) => kinkedIncrement(step, out, discount, disappointments);
  return (step, out) => smoothIncrement(step, out, discount);
}
