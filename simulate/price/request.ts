import { MAX_INTENSITY } from '../../src/economies/disaster.js';
import type { AffineEconomy } from '../../src/economies/dynamics.js';
import { InputError } from '../../src/errors.js';
import { NO_DIVIDENDS } from '../../src/paths/returns.js';
import { evaluate } from '../../src/results.js';
import { type ClosedFormOptions, maturitiesOf } from '../../src/scenario/closed-forms.js';
import { quoted } from '../../src/scenario/fields.js';
import { readNumber } from '../../src/scenario/numbers.js';
import type { Model } from '../../src/scenario/scenario.js';
import { spelledAs, suggestion } from '../../src/scenario/spelling.js';
import { affineAt, type State } from '../../src/state.js';
import { claimOf, equityGroup, type Group, optionGroup, ownGroup, zeroCoupon } from './plan.js';
import type { Payoff } from './record.js';
import { priceDividendAt, referencePrice } from './references.js';

const CLAIMS = ['bonds', 'strips', 'equity'] as const;
const VARIANCE_REDUCTIONS = ['auto', 'none'] as const;
const DEFAULT_HORIZON = 120;
const MAX_YEARS = 100_000;
const MAX_STRIKES = 100;
const MAX_MATURITIES = 1000;

/** What to price, and how. */
export interface PriceRequest extends ClosedFormOptions {
  /** The default is all three. */
  readonly claims?: readonly (typeof CLAIMS)[number][];
  /** As shares of today's price. Each gives a put, a call and an implied volatility at each maturity. */
  readonly strikes?: readonly (number | string)[];
  /** The years of dividends that are simulated for equity, rounded up to a multiple of 3. The default is 120. */
  readonly horizon?: number | string;
  readonly varianceReduction?: (typeof VARIANCE_REDUCTIONS)[number];
  /** Claims of your own, by result name. Functions cannot reach a thread, so the run then uses none. */
  readonly payoffs?: Readonly<Record<string, Payoff>>;
}

function oneOf<Word extends string>(given: string, words: readonly Word[], flag: string): Word {
  const word = spelledAs(String(given), words);
  if (word === undefined)
    throw new InputError(`${flag}: ${quoted(given)} is not known. ${suggestion(String(given), words)}`);
  return word as Word;
}

function inRange(given: unknown, most: number, complaint: string): number {
  const value = readNumber(given);
  if (value !== undefined && value > 0 && value <= most) return value;
  throw new InputError(complaint.replace('%s', () => quoted(given)));
}

export function reducesVariance({ varianceReduction = 'auto' }: PriceRequest): boolean {
  return oneOf(varianceReduction, VARIANCE_REDUCTIONS, '--variance-reduction') === 'auto';
}

/** The groups of payments that answer a request. */
export function requestedGroups(model: Model, request: PriceRequest): Group[] {
  const claims = (request.claims ?? CLAIMS).map((claim) => oneOf(claim, CLAIMS, '--claims'));
  const maturities = maturitiesOf(model, request.maturities);
  const complaint = "--strikes: %s is not a share of today's price between 0 and 20. For 90% write 0.9 or 90%.";
  const strikes = [...new Set(request.strikes?.map((strike) => inRange(strike, 20, complaint)))].sort((a, b) => a - b);
  if (strikes.length > MAX_STRIKES) throw new InputError(`--strikes: the limit is ${MAX_STRIKES}. Give fewer.`);
  if (maturities.length > MAX_MATURITIES) throw new InputError('--maturities: the limit is 1,000. Give fewer.');
  const years = 'is not a number of years above 0 and at most 100,000.';
  const horizon = inRange(request.horizon ?? DEFAULT_HORIZON, MAX_YEARS, `--horizon: %s ${years}`);
  const own = Object.entries(request.payoffs ?? {}).map(([name, payoff]) => {
    if (typeof payoff?.pay !== 'function') throw new InputError(`payoffs.${name}: give it a function pay(path).`);
    return ownGroup(name, inRange(payoff.maturity, MAX_YEARS, `payoffs.${name}.maturity: %s ${years}`));
  });
  return [
    ...(claims.includes('bonds') ? maturities.map((maturity) => zeroCoupon('bond', maturity)) : []),
    ...(claims.includes('strips') ? maturities.map((maturity) => zeroCoupon('strip', maturity)) : []),
    ...(claims.includes('equity') ? [equityGroup(3 * Math.ceil(horizon / 3))] : []),
    ...(strikes.length > 0 ? maturities.map((maturity) => optionGroup(maturity, strikes)) : []),
    ...own,
  ];
}

/** Why a group is not worth simulating: an average of paths is always finite, even where the price is not. */
export function obstacle(model: Model, group: Group, state: State): string | undefined {
  if (model.economy.time === 'yearly' && !Number.isInteger(group.time))
    return 'a yearly economy prices whole years only';
  if (claimOf(group) === 'strip' && !model.equity.paysDividends) return NO_DIVIDENDS;
  if (group.subject === 'own') return undefined;
  const { reason } = evaluate(() =>
    group.subject === 'equity' ? priceDividendAt(model, state) : referencePrice(model, group.payments[0], state),
  );
  // A closed form may also be missing for want of a formula, which is when a simulation is most use.
  return reason && /infinite|diverge/.test(reason) ? reason : undefined;
}

/** Refuses a start from which jumps would come too fast ever to finish a step. */
export function checkStart({ economy }: Model, state: State): void {
  const jumps = (economy as Partial<AffineEconomy>).dynamics?.jumps ?? [];
  const start = state.slice(0, economy.states.length);
  if (jumps.some(({ intensity }) => affineAt(intensity, start) > MAX_INTENSITY)) {
    throw new InputError(
      `--at: jumps there are past the limit of ${MAX_INTENSITY} a year. Rates are decimals: 5% is 0.05.`,
    );
  }
}
