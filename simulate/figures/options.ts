import { NoSolution } from '../../src/errors.js';
import type { Results } from '../../src/results.js';
import type { NamedState } from '../../src/scenario/state-at.js';
import { priceModel } from '../price/price.js';
import { affordablePaths, type Subject, variantOf } from './variant.js';

const PATHS = 40_000;
const SPACING = 0.05;
/** From 20% to 150% of today's price. */
const STRIKES = Array.from({ length: 27 }, (_, i) => Number((0.2 + SPACING * i).toFixed(2)));

export interface YearOptions {
  readonly paths: number;
  /** As `price` names them. */
  readonly results: Results;
  /** The price of 1 paid in a year for each unit of equity's relative price near `strike`. */
  readonly density: readonly { readonly strike: number; readonly value: number }[];
}

/**
 * One-year options from a short run of `price`, and the state prices that they imply: the second derivative of a put's
 * price in its strike (Breeden and Litzenberger 1978).
 */
export async function yearOptions(subject: Subject, at: NamedState): Promise<YearOptions> {
  const paths = affordablePaths(subject.model, 1, PATHS);
  const model = variantOf(subject, { paths, sample: 'population' });
  const request = { ...subject.options, at, claims: [], maturities: [1], strikes: STRIKES };
  const { results } = (await priceModel(model, request)).output;
  const puts = STRIKES.map((strike) => {
    const { value, reason = 'options have no price here' } = results[`putPrice(1,${strike})`];
    if (value === null) throw new NoSolution(reason);
    return value;
  });
  const density = STRIKES.slice(1, -1).map((strike, i) => ({
    strike,
    value: (puts[i] - 2 * puts[i + 1] + puts[i + 2]) / SPACING ** 2,
  }));
  return { paths, results, density };
}
