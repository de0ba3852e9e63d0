import type { Format } from '../../simulate/datasets/table.js';
import type { Ground } from './evaluate.js';
import type { Axis, Column, Coordinates } from './output.js';

export interface PlannedColumn extends Column {
  /** Whether it depends on the state. */
  readonly atState: boolean;
}

/** All that a sweep's rows depend on. It is plain JSON. */
export interface Plan extends Ground {
  readonly axes: readonly Axis[];
  readonly crossed: boolean;
  readonly columns: readonly PlannedColumn[];
  readonly tolerance: number;
  /** Whether the rows open with those of the scenario's own point. */
  readonly withBaseline: boolean;
  /** Whether the summary holds the rows. */
  readonly keepsRows: boolean;
  /** Set if each chunk hands on its rows as a piece of a dataset. */
  readonly format?: Format;
}

export type Shape = Pick<Plan, 'axes' | 'crossed'>;

/** A point of a sweep: the axis along which its neighbours lie, and its place on that axis. */
export interface Point {
  readonly coordinates: Coordinates;
  readonly axis: Axis;
  readonly index: number;
}

export function pointCount({ axes, crossed }: Shape): number {
  return axes.reduce((count, { values }) => (crossed ? count * values.length : count + values.length), +crossed);
}

export function pointAt({ axes, crossed }: Shape, number: number): Point {
  if (crossed) {
    const [slow, axis] = axes;
    const index = number % axis.values.length;
    const line = (number - index) / axis.values.length;
    return { coordinates: { [slow.name]: slow.values[line], [axis.name]: axis.values[index] }, axis, index };
  }
  const [axis, ...later] = axes;
  if (number >= axis.values.length) return pointAt({ axes: later, crossed }, number - axis.values.length);
  return { coordinates: { [axis.name]: axis.values[number] }, axis, index: number };
}

/** A sweep over states alone leaves out what does not depend on them, which the baseline has. */
export function sweptColumns({ axes, columns }: Pick<Plan, 'axes' | 'columns'>): readonly PlannedColumn[] {
  return axes.some(({ kind }) => kind === 'parameter') ? columns : columns.filter(({ atState }) => atState);
}

export function rowCount(plan: Omit<Plan, 'keepsRows'>): number {
  return pointCount(plan) * sweptColumns(plan).length + (plan.withBaseline ? plan.columns.length : 0);
}

/** Enough chunks to share out a small sweep, each long enough to repay the neighbour that it computes again. */
export function pointsPerChunk(shape: Shape): number {
  return Math.min(200, Math.max(8, Math.ceil(pointCount(shape) / 100)));
}
