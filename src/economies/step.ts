import type { Column } from '../kernel/kernel.js';
import type { StateFunction } from '../state.js';

/**
 * What happened to a block of paths over one stretch of time. Economies, SDFs and assets meet only here.
 * Each column has an entry for each path, of which the first `size` count. The columns are reused from step to step.
 */
export interface Step {
  /** The number of paths in the block. */
  readonly size: number;
  /** When the step starts, in years. */
  readonly time: number;
  /** Its length, in years. */
  readonly dt: number;
  /** The change in log consumption, jumps included. */
  readonly logGrowth: Column;
  /** The part of `logGrowth` that disasters and other jumps caused. */
  readonly logJump: Column;
  /** The jumps in log dividends, in an economy whose outcomes list them. */
  readonly dividendJump: Column;
  /** The number of disasters. */
  readonly disasters: Column;
  /** 1 where the step starts in a disaster state, which only a chain has. */
  readonly inDisaster: Column;
  /** The log of the share of its promise that the bill pays: 0 without a default. */
  readonly logRecovery: Column;
  /** The log likelihood of the step under the true law over that under the law drawn: 0 without importance sampling. */
  readonly logWeight: Column;
  /** States and tracked values by name, at the start of the step. */
  readonly before: Readonly<Record<string, Column>>;
  /** The same at its end. */
  readonly after: Readonly<Record<string, Column>>;
  /** In continuous time, the tracked integrals over the step, by name. */
  readonly integral: Readonly<Record<string, Column>>;
}

/** Functions of the states for the simulator to follow. It tabulates each once. */
export interface Tracked {
  /** Each appears in `step.before` and `step.after`. */
  readonly values?: Readonly<Record<string, StateFunction>>;
  /** Each appears in `step.integral`. Continuous time only. */
  readonly integrals?: Readonly<Record<string, StateFunction>>;
}
