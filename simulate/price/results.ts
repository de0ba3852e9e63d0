import { evaluate, lazy, type Result } from '../../src/results.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';
import { controlledMeans, derived, type Estimates } from './estimate.js';
import type { GroupSummary } from './leg.js';
import { claimOf, type Group, type Leg } from './plan.js';
import { equityTail, quotesOf } from './quotes.js';
import { priceDividendAt, referencePrice } from './references.js';
import { effectiveSampleSize, isHeavy } from './tail.js';

export interface PriceResult extends Result {
  /** How many equally weighted paths the discounted payoffs are worth. */
  effectiveSampleSize?: number;
  /** For `priceDividend`: the part of it that lies beyond the horizon, and is extrapolated. */
  tail?: number;
  /** How much that part changes if the strips' decay is measured one third of the horizon earlier. */
  truncationError?: number;
}

export interface GroupResults {
  readonly results: Record<string, PriceResult>;
  /** Whether a few paths carry its price, though its variance is not known to be infinite. */
  readonly heavy: boolean;
}

/** Why the group's estimates have no variance, if that is known. */
function infiniteVariance({ sdf: { closedForms } }: Model, { twist }: Leg, group: Group): string | undefined {
  const claim = claimOf(group);
  const horizon = closedForms?.varianceHorizon?.(claim, twist);
  if (horizon === undefined) {
    return claim === 'bond' && !twist ? closedForms?.infiniteMoment?.('sdf', 2, 'population') : undefined;
  }
  if (group.time < horizon) return undefined;
  const cure = twist ? '' : '; --variance-reduction auto reaches further';
  return `the estimator's variance is infinite beyond ${horizon.toFixed(1)} years, so no standard error holds${cure}`;
}

function extrapolation(
  model: Model,
  { time }: Group,
  { values: [, early, middle, last] }: Estimates,
): Partial<PriceResult> {
  const tail = equityTail(model, time, middle, last, last);
  const earlier = evaluate(() => equityTail(model, time, early, middle, last)).value;
  return { tail, truncationError: earlier === null ? tail : Math.abs(tail - earlier) };
}

/** A group's results, each beside its closed form. */
export function groupResults(model: Model, leg: Leg, group: Group, summary: GroupSummary, state: State): GroupResults {
  const references = group.payments.map((payment) => lazy(() => referencePrice(model, payment, state)));
  const unbounded = infiniteVariance(model, leg, group);
  // Slopes fitted where there is no variance are noise, and can turn a price negative.
  const estimates = controlledMeans(summary.halves, group.payments.length, !unbounded);
  const isEquity = group.subject === 'equity';
  const results: Record<string, PriceResult> = {};
  for (const { name, of } of quotesOf(model, group)) {
    const formula = (values: readonly number[]): number => of((i) => values[i]);
    const result: PriceResult = evaluate(() => formula(estimates.values));
    results[name] = result;
    const closedForm = evaluate(() => (isEquity ? priceDividendAt(model, state) : of((i) => references[i]()))).value;
    if (result.value !== null) {
      result.se = unbounded ? null : evaluate(() => derived(estimates, formula).se ?? Number.NaN).value;
      if (result.se === null) result.reason = unbounded ?? 'there are too few paths for a standard error';
      if (isEquity) Object.assign(result, extrapolation(model, group, estimates));
      result.effectiveSampleSize = effectiveSampleSize(summary.tail);
    }
    if (closedForm === null) continue;
    result.closedForm = closedForm;
    if (result.value === null || !result.se) continue;
    const error = Math.hypot(result.se, result.truncationError ?? 0);
    if (error > 1e-11 * Math.max(Math.abs(result.value), 0.01)) result.z = (result.value - closedForm) / error;
  }
  return { results, heavy: !unbounded && isHeavy(summary.tail) };
}
