import type { ZodType } from 'zod';
import type { Economy } from '../economies/economy.js';
import type { Affine, StateFunction } from '../state.js';

/** A dividend stream, in the one form that every closed form reads: dD/D = drift dt + √variance dB + jumps. */
export interface Equity {
  readonly type: string;
  readonly drift: Affine;
  readonly variance: StateFunction;
  /** Of dD/D with dC/C, between jumps. */
  readonly covariance: Affine;
  /** The slope of log dividends on log consumption between jumps. Undefined where it moves with the state. */
  readonly leverage: number | undefined;
  /** A jump moves log dividends by this multiple of log consumption's move. Undefined where each outcome has its own. */
  readonly jumpExposure: number | undefined;
  /**
   * False for a reduced-form return. The "dividend" is then the payoff of a one-year asset, whose return is that
   * payoff over `stripPrice(1)`.
   */
  readonly paysDividends: boolean;
}

/** A value of `assets.equity.type`. */
export interface EquityDefinition<Parameters = unknown> {
  readonly name: string;
  /** The fields beside `type`. */
  readonly parameters: ZodType<Parameters>;
  create(parameters: Parameters, economy: Economy): Equity;
}
