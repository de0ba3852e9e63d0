import type { Output } from '../../src/scenario/scenario.js';
import type { NamedState } from '../../src/scenario/state-at.js';

/** What a point lacks: admissible parameters, a solution of the model, or a value of the approximation. */
export type Missing = 'parameters' | 'model' | 'approximation';

/** The value of each swept parameter or state. A chain's state is its index. */
export type Coordinates = Record<string, number>;

/** One quantity by one approximation. */
export interface Column {
  approximation: string;
  quantity: string;
}

export interface StressRow extends Column {
  parameters: Coordinates;
  approximate: number | null;
  exact: number | null;
  /** approximate/exact − 1. */
  relativeError: number | null;
  /** The standard error of `relativeError`, where it is simulated. */
  se?: number;
  missing?: Missing;
  /** Why `relativeError` is null. */
  reason?: string;
}

export interface Axis {
  name: string;
  kind: 'parameter' | 'state';
  /** In rising order. */
  values: number[];
  /** The scenario's own value, if it has one. */
  own: number | null;
  /** Set where only whole numbers have a meaning. */
  whole?: true;
  /** The name of each value of a chain's state, by index. */
  labels?: readonly string[];
}

/** Where an approximation leaves the tolerance, along one axis. */
export interface Boundary extends Column {
  axis: string;
  /** The last point found at which it holds. */
  parameters: Coordinates;
  /** The side on which it holds. */
  within: 'below' | 'above';
  /** What lies on the other side. */
  cause: 'tolerance' | Missing;
}

/** A column over all the points of a sweep. */
export interface Tally extends Column {
  points: number;
  /** The points at which the error is within the tolerance. */
  within: number;
  /** The points at which a side has no value. */
  missing: number;
  /** The row with the largest error. */
  worst: StressRow | null;
}

export interface Described {
  name: string;
  source: string;
  formula: string;
  against: string;
  quantities: string[];
}

export interface StressOutput extends Output<'stress'> {
  tolerance: number;
  /** The state at the scenario's own point. */
  at: NamedState;
  axes: Axis[];
  /** Whether two axes form a grid, with the first the slower. Otherwise each is swept alone. */
  crossed: boolean;
  approximations: Described[];
  /** At the scenario's own point. */
  baseline: StressRow[];
  /** With nothing varied they open with the baseline. Empty if there are too many to hold. */
  rows: StressRow[];
  /** On a grid they lie along the second axis, for each value of the first. */
  boundaries: Boundary[];
  summaries: Tally[];
}
