import type { Equity } from '../../../assets/equity.js';
import type { AffineEconomy, JumpOutcome, JumpType } from '../../../economies/dynamics.js';
import { shiftsStates } from '../../../economies/dynamics.js';
import { expm1Over } from '../../../numerics/stable.js';
import { constantAffine, type State } from '../../../state.js';

/** A stream of payments, in all that its price depends on. */
export type Stream = Pick<Equity, 'drift' | 'covariance' | 'jumpExposure'>;

export function fixedStream({ states }: AffineEconomy): Stream {
  const none = constantAffine(0, states.length);
  return { drift: none, covariance: none, jumpExposure: 0 };
}

export function consumptionStream({ growth }: AffineEconomy): Stream {
  return { drift: growth.drift, covariance: growth.variance, jumpExposure: 1 };
}

/** How the log of some quantity moves in a jump: the sum of these parts. */
export interface Loading {
  /** Times the move in log consumption. */
  readonly consumption: number;
  /** Times the outcome's own move in log dividends. */
  readonly dividend?: number;
  /** Of the move in the states. It must be 0 where they stay. */
  readonly states?: (move: State) => number;
}

/** The loading of consumption^growth × payments^power. */
export function loadingOf({ jumpExposure }: Stream, power: number, growth = 0): Loading {
  return jumpExposure === undefined
    ? { consumption: growth, dividend: power }
    : { consumption: growth + power * jumpExposure };
}

export function inner(a: State, b: State): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function logMove(outcome: JumpOutcome, { consumption, dividend = 0, states }: Loading): number {
  const throughStates = states && shiftsStates(outcome) ? states(outcome.states) : 0;
  return consumption * outcome.consumption + dividend * outcome.dividend + throughStates;
}

/** E (exp(curvature × move) − 1)/curvature: by default, the expected proportional change. It may be infinite. */
export function meanChange({ sizes, outcomes }: JumpType, loading: Loading, curvature = 1): number {
  if (sizes && !loading.dividend) {
    return loading.consumption === 0 ? 0 : loading.consumption * sizes.growthMoment(curvature * loading.consumption);
  }
  return outcomes.reduce((mean, each) => mean + each.probability * expm1Over(curvature, logMove(each, loading)), 0);
}

/** The jump types that can happen. The moments of the others may be infinite to no effect. */
export function liveJumps({ dynamics, states }: AffineEconomy): readonly JumpType[] {
  return dynamics.jumps.filter(({ intensity }) =>
    intensity.some((coefficient, k) => coefficient !== 0 && (k === 0 || states[k - 1].bounds[1] !== 0)),
  );
}
