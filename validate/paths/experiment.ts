import type { Twist } from '../../src/economies/economy.js';
import type { Column } from '../../src/kernel/kernel.js';
import type { Finding } from '../check.js';

/** A number on each path whose mean is known. */
export interface Statistic
  extends Pick<Finding, 'name' | 'group' | 'closedForm' | 'allowance' | 'resolution' | 'approximation'> {
  /** Its values are 0 and 1, so its variance follows from its mean. */
  readonly isShare?: boolean;
  /** The most that one rare event can add to it on one path, roughly. */
  readonly rareEffect?: number;
}

export interface Experiment {
  /** Each with its values, and if it averages a discounted payoff, the log of one such payoff on each path. */
  readonly statistics: readonly (readonly [Statistic, values: Column, logs?: Column])[];
  /** Draws a block of paths, and fills each statistic's column. */
  run(firstPath: number, size: number): void;
}

/** What the paths of an Euler equation are drawn to price. `beliefs` pays the reciprocal of power utility's SDF. */
export type Holding = 'bonds' | 'equity' | 'wealth' | 'beliefs';

/** One experiment, as plain JSON. */
export type Design = { readonly paths: number; readonly years: number } & (
  | { readonly kind: 'laws' }
  | { readonly kind: Holding; readonly twist: Twist }
);
