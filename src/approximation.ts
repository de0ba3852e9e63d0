import type { Scenario } from './scenario/scenario.js';
import type { State } from './state.js';

/** A formula that `stress` sets against an exact value. The built-in ones and a plug-in's have this same form. */
export interface Approximation<Given = Subject> {
  /** What rows and `--only` call it. It replaces a built-in one of this name. */
  readonly name: string;
  readonly source: string;
  readonly formula: string;
  /** What it is set against, in words. The default is the closed form. */
  readonly against?: string;
  /** Called once for each set of parameters. It returns nothing for a model to which it does not apply. */
  compare(subject: Given): Comparisons | undefined;
}

/** A model at one set of parameters. */
export interface Subject {
  readonly scenario: Scenario;
  /** The exact value of a result of `solve`, at `state` or else the typical one. Throws NoSolution where there is none. */
  exact(name: string, state?: State): number;
}

/** By the name of the quantity. Nothing is computed until it is called, and what does not exist throws NoSolution. */
export interface Comparisons {
  readonly atState?: Readonly<Record<string, Comparison<(state: State) => number>>>;
  readonly ofModel?: Readonly<Record<string, Comparison<() => number>>>;
}

/** The approximate value alone, if the exact one is the result of the quantity's name. */
export type Comparison<Value> =
  | Value
  | {
      readonly approximate: Value;
      readonly exact?: Value;
      /** The standard error of approximate/exact, if they are simulated. */
      readonly se?: Value;
    };

/** Gives a plug-in's approximation its types. It changes nothing. */
export function defineApproximation(approximation: Approximation): Approximation {
  return approximation;
}
