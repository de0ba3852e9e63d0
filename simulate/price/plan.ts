import type { Twist } from '../../src/economies/economy.js';
import type { Claim } from '../../src/paths/discounted.js';
import type { Scenario } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';
import type { FittedPrices } from '../fit/fitted.js';

/** A discounted payment on each path, taken at `time`. */
export type Payment = { readonly time: number } & (
  | { readonly kind: Claim }
  /** All dividends up to that time. */
  | { readonly kind: 'dividends' }
  /** The ex-dividend share, over its price today. */
  | { readonly kind: 'share' }
  | { readonly kind: 'put' | 'call'; readonly strike: number }
  | { readonly kind: 'own'; readonly name: string }
);

/** Payments whose errors are estimated jointly, with the controls as they stand at the last of them. */
export interface Group {
  readonly subject: Claim | 'equity' | 'options' | 'own';
  readonly time: number;
  /** The first is the one whose tail is watched. */
  readonly payments: readonly Payment[];
}

/** One set of paths, and all that it prices. */
export interface Leg {
  readonly claim: Claim;
  readonly twist?: Twist;
  readonly groups: readonly Group[];
}

/** The input of the price job. */
export interface PricePlan {
  readonly scenario: Scenario;
  readonly state: State;
  readonly paths: number;
  readonly pathsPerChunk: number;
  readonly legs: readonly Leg[];
  /** For options, where P/D has no closed form. */
  readonly fitted?: FittedPrices;
}

export function zeroCoupon(claim: Claim, time: number): Group {
  return { subject: claim, time, payments: [{ kind: claim, time }] };
}

/** The dividends up to the horizon, and the strips at its thirds, whose decay gives the rest. */
export function equityGroup(horizon: number): Group {
  const strips = [1, 2, 3].map((third): Payment => ({ kind: 'strip', time: (third * horizon) / 3 }));
  return { subject: 'equity', time: horizon, payments: [{ kind: 'dividends', time: horizon }, ...strips] };
}

/** The bond, the share, and then a put and a call at each strike. */
export function optionGroup(time: number, strikes: readonly number[]): Group {
  const options = strikes.flatMap((strike): Payment[] => [
    { kind: 'put', time, strike },
    { kind: 'call', time, strike },
  ]);
  return { subject: 'options', time, payments: [{ kind: 'bond', time }, { kind: 'share', time }, ...options] };
}

export function ownGroup(name: string, time: number): Group {
  return {
    subject: 'own',
    time,
    payments: [
      { kind: 'bond', time },
      { kind: 'own', time, name },
    ],
  };
}

export function claimOf({ subject }: Group): Claim {
  return subject === 'strip' || subject === 'equity' ? 'strip' : 'bond';
}

/** Every time at which something is paid, in rising order. */
export function datesOf(groups: readonly Group[]): number[] {
  return [...new Set(groups.flatMap(({ payments }) => payments.map(({ time }) => time)))].sort((a, b) => a - b);
}
