import type { SizeLaw } from '../disasters/size-law.js';
import type { Affine, State } from '../state.js';
import type { Economy } from './economy.js';

export interface JumpOutcome {
  readonly probability: number;
  /** The change in log consumption. */
  readonly consumption: number;
  /** The change in log dividends, for equity of type `affine`. */
  readonly dividend: number;
  /** The change in each state. */
  readonly states: State;
}

export interface JumpType {
  readonly name: string;
  /** Whether samples without disasters leave it out, and the bill may default on it. */
  readonly disaster: boolean;
  readonly intensity: Affine;
  readonly outcomes: readonly JumpOutcome[];
  /** Set for a jump in consumption alone. If the law is continuous, its moments are exact and `outcomes` are not. */
  readonly sizes?: SizeLaw;
}

/** The states of an affine jump-diffusion (Tsai and Wachter 2017). Drifts exclude jumps. */
export interface AffineDynamics {
  readonly drift: readonly Affine[];
  /** Of the states' Brownian shocks, which are independent of consumption's. */
  readonly covariance: readonly (readonly Affine[])[];
  readonly jumps: readonly JumpType[];
  /** The stationary mean, jumps included. */
  readonly mean: State;
}

/** What `affine` and `jump-diffusion` share, and all that their common theory reads. */
export interface AffineEconomy extends Economy {
  readonly dynamics: AffineDynamics;
}

export function shiftsStates({ states }: JumpOutcome): boolean {
  return states.some((move) => move !== 0);
}

/** Whether any of its outcomes shifts a state. */
export function movesStates({ outcomes }: JumpType): boolean {
  return outcomes.some(shiftsStates);
}
