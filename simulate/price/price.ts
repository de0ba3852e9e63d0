import { BLOCK } from '../../src/kernel/kernel.js';
import { stepsPerYear } from '../../src/paths/discounted.js';
import { placingErrors } from '../../src/scenario/origin.js';
import { output } from '../../src/scenario/output.js';
import type { Model, Output, Overrides, ScenarioSource } from '../../src/scenario/scenario.js';
import { type NamedState, namedState, stateAt } from '../../src/scenario/state-at.js';
import type { State } from '../../src/state.js';
import { fitPrices } from '../fit/fit.js';
import { type FitReport, fitReport, pricesOf } from '../fit/fitted.js';
import type { RunOptions } from '../jobs/job.js';
import { runWork } from '../jobs/run.js';
import { loadModel } from '../load.js';
import { priceJob } from './job.js';
import { claimOf, datesOf, type Group, type Leg, type PricePlan } from './plan.js';
import { quotesOf } from './quotes.js';
import { checkStart, obstacle, type PriceRequest, reducesVariance, requestedGroups } from './request.js';
import { groupResults, type PriceResult } from './results.js';
import { logValuation } from './share.js';
import { chooseTwist } from './twist.js';

const STEPS_PER_CHUNK = 4e6;
const SECONDS_PER_STEP = 8e-9;

export interface PriceOptions extends PriceRequest, Overrides, RunOptions {}

export interface PriceOutput extends Output<'price'> {
  /** The state from which the paths start. */
  at: NamedState;
  varianceReduction: 'auto' | 'none';
  /** Present when options rest on a P/D that was fitted, for want of a closed form. */
  fit?: FitReport;
  results: Record<string, PriceResult>;
}

/** Bonds and dividends weight disasters so differently that each kind gets its own twist, and so its own paths. */
function legsOf(model: Model, groups: readonly Group[], state: State, twisted: boolean): Leg[] {
  if (!twisted) return groups.length > 0 ? [{ claim: 'bond', groups }] : [];
  return (['bond', 'strip'] as const).flatMap((claim) => {
    const own = groups.filter((group) => claimOf(group) === claim);
    if (own.length === 0) return [];
    return [{ claim, groups: own, twist: chooseTwist(model, { claim, state, maturities: datesOf(own) }) }];
  });
}

function stepsPerPath(model: Model, legs: readonly Leg[]): number {
  const years = legs.reduce((total, { groups }) => total + Math.max(...groups.map(({ time }) => time)), 0);
  const payments = legs.flatMap(({ groups }) => groups.flatMap((group) => group.payments)).length;
  return years * stepsPerYear(model) + 4 * payments;
}

function priceWarnings({ scenario }: Model, heavy: readonly string[]): string[] {
  const { sample } = scenario.simulation;
  const warnings = [];
  if (sample !== 'population') {
    warnings.push(`Prices come from the full law, with its disasters. The sample ${sample} does not apply to them.`);
  }
  if (heavy.length > 0) {
    warnings.push(
      `A few paths carry ${heavy.join(', ')}: the tail of the weights is so heavy that the variance may be infinite, ` +
        'and the standard error too small. Take more paths, or shorter maturities.',
    );
  }
  return warnings;
}

/** `price` on a model that is already built. `heavy` names the results whose standard error is in doubt. */
export async function priceModel(
  model: Model,
  options: PriceOptions = {},
): Promise<{ output: PriceOutput; heavy: string[] }> {
  const { scenario } = model;
  const state = stateAt(model, options.at);
  checkStart(model, state);
  const twisted = reducesVariance(options);
  const requested = requestedGroups(model, options);
  const readsShare = requested.some(({ subject }) => subject === 'options' || subject === 'own');
  const fitted = readsShare ? await fitPrices(model, options, ['equity']) : undefined;
  const valuation = readsShare ? logValuation(model, pricesOf(model, fitted)) : undefined;
  const reasons = requested.map((group) =>
    group.subject === 'options' && typeof valuation === 'string' ? valuation : obstacle(model, group, state),
  );
  const possible = requested.filter((_, i) => reasons[i] === undefined);
  const legs = placingErrors(scenario, () => legsOf(model, possible, state, twisted));

  const steps = stepsPerPath(model, legs);
  // Antithetic paths come in pairs.
  const paths = scenario.simulation.paths + (twisted ? scenario.simulation.paths % 2 : 0);
  const pathsPerChunk = BLOCK * Math.ceil(STEPS_PER_CHUNK / (BLOCK * Math.max(steps, 1)));
  const input: PricePlan = { scenario, state, paths, pathsPerChunk, legs, fitted };
  const work = {
    job: priceJob(options.payoffs ?? {}),
    input,
    chunks: Math.ceil(paths / pathsPerChunk),
    seconds: paths * steps * SECONDS_PER_STEP,
  };
  // A plug-in given as an object keeps a run in this thread, where the payoffs are.
  const plugins = [...(options.plugins ?? []), ...(options.payoffs ? [{ sdfs: [] }] : [])];
  const summaries = legs.length > 0 ? await runWork(work, { ...options, plugins }) : [];

  const priced = legs.flatMap((leg) => leg.groups.map((group) => ({ leg, group })));
  const results: Record<string, PriceResult> = {};
  const heavy: string[] = [];
  for (const [i, group] of requested.entries()) {
    const index = priced.findIndex((entry) => entry.group === group);
    if (index < 0) {
      for (const { name } of quotesOf(model, group)) results[name] = { value: null, reason: reasons[i] };
      continue;
    }
    const found = groupResults(model, priced[index].leg, group, summaries[index], state);
    Object.assign(results, found.results);
    if (found.heavy) heavy.push(Object.keys(found.results)[0]);
  }
  return {
    output: {
      ...output('price', model, priceWarnings(model, heavy)),
      at: namedState(model, state),
      varianceReduction: twisted ? 'auto' : 'none',
      ...(fitted && { fit: fitReport(model, fitted) }),
      results,
    },
    heavy,
  };
}

/** Monte Carlo prices from one state: averages of the SDF times each payoff, beside their closed forms. */
export async function price(source: ScenarioSource, options: PriceOptions = {}): Promise<PriceOutput> {
  const { model } = await loadModel(source, options);
  return (await priceModel(model, options)).output;
}
