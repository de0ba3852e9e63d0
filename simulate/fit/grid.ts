import { cubicWeights } from '../../src/numerics/cubic.js';
import type { State } from '../../src/state.js';

/**
 * The nodes of one state, from `low` to `high`. Those of a discrete state are its values. Those of a continuous one are
 * evenly spaced in asinh((x − centre)/scale): close together where it spends its time, and geometric in its tails.
 */
export interface Axis {
  /** Its place among the economy's states and then the SDF's own. */
  readonly state: number;
  readonly count: number;
  readonly low: number;
  readonly high: number;
  readonly stretch?: { readonly centre: number; readonly scale: number };
}

function coordinate({ stretch }: Axis, x: number): number {
  return stretch ? Math.asinh((x - stretch.centre) / stretch.scale) : x;
}

function node(axis: Axis, index: number): number {
  const { stretch, count, low, high } = axis;
  if (!stretch) return index;
  const [from, to] = [coordinate(axis, low), coordinate(axis, high)];
  const x = stretch.centre + stretch.scale * Math.sinh(from + ((to - from) * index) / (count - 1));
  return Math.min(Math.max(x, low), high);
}

export function gridSize(axes: readonly Axis[]): number {
  return axes.reduce((size, { count }) => size * count, 1);
}

/** A point's index along each axis. Points are numbered with the last axis running fastest. */
export function gridIndices(axes: readonly Axis[], point: number): number[] {
  return axes.map(({ count }, i) => Math.floor(point / gridSize(axes.slice(i + 1))) % count);
}

/** The state at a point. States with no axis keep their values in `base`. */
export function gridState(axes: readonly Axis[], point: number, base: State): State {
  const state = [...base];
  for (const [i, index] of gridIndices(axes, point).entries()) state[axes[i].state] = node(axes[i], index);
  return state;
}

/** The weights that interpolate along one axis: Lagrange's cubic, which stops half a cell beyond each end. */
class AxisStencil {
  readonly weights = Float64Array.of(1, 0, 0, 0);
  readonly count: number;
  first = 0;
  private readonly from: number;
  private readonly cellsPerUnit: number;

  constructor(readonly axis: Axis) {
    this.count = axis.stretch ? 4 : 1;
    this.from = coordinate(axis, axis.low);
    this.cellsPerUnit = (axis.count - 1) / (coordinate(axis, axis.high) - this.from);
  }

  place(x: number): void {
    const { axis, weights } = this;
    if (!axis.stretch) {
      this.first = x;
      return;
    }
    const position = Math.min(Math.max((coordinate(axis, x) - this.from) * this.cellsPerUnit, -0.5), axis.count - 0.5);
    this.first = cubicWeights(weights, position, axis.count);
  }
}

const NO_AXIS: Axis = { state: -1, count: 1, low: 0, high: 0 };

/** The grid points, and their weights, that interpolate at a state, on up to two axes. */
export class Stencil {
  readonly points = new Int32Array(16);
  readonly weights = new Float64Array(16);
  count = 0;
  private readonly outer: AxisStencil;
  private readonly inner: AxisStencil;

  constructor(axes: readonly Axis[]) {
    [this.outer, this.inner] = [NO_AXIS, NO_AXIS, ...axes].slice(-2).map((axis) => new AxisStencil(axis));
  }

  place(state: State): void {
    const { outer, inner, points, weights } = this;
    if (outer.axis !== NO_AXIS) outer.place(state[outer.axis.state]);
    if (inner.axis !== NO_AXIS) inner.place(state[inner.axis.state]);
    let count = 0;
    for (let i = 0; i < outer.count; i++) {
      for (let j = 0; j < inner.count; j++, count++) {
        points[count] = (outer.first + i) * inner.axis.count + inner.first + j;
        weights[count] = outer.weights[i] * inner.weights[j];
      }
    }
    this.count = count;
  }

  interpolate(values: ArrayLike<number>, state: State): number {
    this.place(state);
    let total = 0;
    for (let i = 0; i < this.count; i++) total += this.weights[i] * values[this.points[i]];
    return total;
  }
}
