import { NoSolution } from '../../../errors.js';
import type { State, StateFunction } from '../../../state.js';
import type { Stream } from './jumps.js';
import { brief } from './utility.js';

/** The price of a stream over its current payment. */
export interface Ratio {
  value(state: State): number;
  /** The gradient of its log. */
  slope(state: State): State;
}

/** Claims on one stream. Each is computed when first asked for, and throws NoSolution if it is infinite. */
export interface Claims {
  /** The whole stream. */
  ratio(): Ratio;
  /** The payment at one maturity. */
  strip(maturity: number): StateFunction;
  /** The maturity from which strips are infinite; Infinity if there is none. */
  explosion(): number;
  /** The limit of log(strip)/maturity. */
  longGrowth(): number;
}

/** What each method of solution provides. Every result follows from these. */
export interface Prices {
  readonly riskAversion: number;
  /** The gradient of the log discount factor in the states. It is constant wherever a jump moves them. */
  exposure(state: State): State;
  /** The gradient of the log value function, where the discount factor rests on one. */
  valueSlope?(state: State): State;
  riskFreeRate(): StateFunction;
  wealth(): Ratio;
  claims(stream: Stream): Claims;
}

/** exp(slope·(x − mean))/payout. */
export function logLinearRatio(payout: number, slope: State, mean: State): Ratio {
  return {
    value: (state) => Math.exp(slope.reduce((sum, entry, i) => sum + entry * (state[i] - mean[i]), 0)) / payout,
    slope: () => slope,
  };
}

export function exploded(maturity: number): NoSolution {
  return new NoSolution(`the price is infinite beyond ${brief(maturity)} years`);
}

export function diverged(growth: number): NoSolution {
  return new NoSolution(
    `the price is infinite: the value of distant payments does not fall with maturity, but grows ` +
      `${brief(100 * growth)}% a year. Raise sdf.timePreference, or lower the growth of the payments`,
  );
}

/** A function of the state that throws only when it is called, so that the other results are still reported. */
export function deferred(make: () => StateFunction): StateFunction {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof NoSolution)) throw error;
    return () => {
      throw error;
    };
  }
}
