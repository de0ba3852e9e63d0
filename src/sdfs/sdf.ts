import type { ZodType } from 'zod';
import type { Equity } from '../assets/equity.js';
import type { Bill, Economy, Twist } from '../economies/economy.js';
import type { Step, Tracked } from '../economies/step.js';
import type { Formulas } from '../results.js';
import type { Sample } from '../sample.js';
import type { StateFunction } from '../state.js';

export const METHODS = ['exact', 'integration', 'log-linear'] as const;
export type Method = (typeof METHODS)[number];

/** What an SDF is asked to price, and how. */
export interface Market {
  readonly equity: Equity;
  readonly bill: Bill;
  /** Undefined asks for the most exact that the model has. */
  readonly method?: Method;
}

/** A kind of discount factor. The built-in ones and plug-ins have this same form. */
export interface SdfDefinition<Parameters = unknown> {
  /** The scenario's `sdf.type`. */
  readonly name: string;
  readonly summary?: string;
  /** The fields beside `type`: their defaults, or a zod schema. */
  readonly parameters: Parameters | ZodType<Parameters>;
  /** The economies on which it has a meaning. All of them, if absent. */
  readonly economies?: readonly string[];
  /** Throws NoSolution, with the condition that fails, where this discount factor does not exist. */
  create(parameters: Parameters, economy: Economy, market: Market): Sdf;
}

/** A discount factor on one economy. */
export interface Sdf {
  /** Writes the log of each path's discount factor over the step, and moves the SDF's own states in `step.after`. */
  logIncrement(step: Step, out: Float64Array): void;
  /** States of its own, which join the economy's in `step.before` and `step.after`. */
  readonly states?: Readonly<Record<string, SdfState>>;
  /** Functions of the economy's states that `logIncrement` reads from the step. */
  readonly tracks?: Tracked;
  /** True if `logIncrement` is exact over a step of any length, so that it can be called once a year. */
  readonly anyStep?: boolean;
  readonly closedForms?: ClosedForms;
  readonly warnings?: readonly string[];
}

export interface SdfState {
  /** Where a path starts, and the default of `--at`. */
  readonly initial: number;
  /** The years that `simulate` runs before the sample, for the state to forget its start. The default is 100. */
  readonly burnIn?: number;
}

/**
 * What is known without simulation. Nothing is computed until it is called, and what does not exist throws NoSolution.
 * A state lists the economy's states, then the SDF's own.
 */
export interface ClosedForms {
  /** The method used, and whether it is exact at these parameters. Exact, if absent. */
  readonly method?: { readonly name: Method; readonly exact: boolean };
  /** By result name: `riskFreeRate`, `billRate`, `priceDividend` and so on. `simulate` takes returns from the last two. */
  readonly atState?: Readonly<Record<string, StateFunction>>;
  /** The default-free zero-coupon bond. */
  bondPrice?(maturity: number): StateFunction;
  /** The dividend paid at `maturity`, over today's dividend. */
  stripPrice?(maturity: number): StateFunction;
  /** A European put on ex-dividend equity. Its strike and its price are shares of today's equity price. */
  putPrice?(maturity: number, strike: number): StateFunction;
  /** By result name: `hansenJagannathanBound` and so on. One such as `priceDividend.mean` replaces the quadrature. */
  readonly ofModel?: Formulas;
  /** Yearly moments by result name, such as `excessReturn.mean`, over a sample of `years`. */
  moments?(sample: Sample, years: number): Formulas;
  /** Why a moment of this order of a yearly series is infinite, if it is. No standard error then rests on it. */
  infiniteMoment?(series: string, order: number, sample: Sample): string | undefined;
  /** The maturity beyond which a Monte Carlo price of the claim, drawn under this twist, has infinite variance. */
  varianceHorizon?(claim: 'bond' | 'strip', twist?: Twist): number;
  /** Adds to `out` what the bill's log return holds beside the integral of `billRate` and default. */
  addToBillReturn?(step: Step, out: Float64Array): void;
}

/** Gives a plug-in's parameters their types. It changes nothing. */
export function defineSdf<Parameters>(definition: SdfDefinition<Parameters>): SdfDefinition<Parameters> {
  return definition;
}
