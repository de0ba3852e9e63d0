import type { State } from '../../src/state.js';

/** The nodes of one state. Those of a discrete state are all its values. */
export interface Axis {
  /** Its place among the economy's states and then the SDF's own. */
  readonly state: number;
  readonly nodes: readonly number[];
  readonly discrete: boolean;
}

/** Points are numbered with the last axis running fastest. */
export function gridSize(axes: readonly Axis[]): number {
  return axes.reduce((size, { nodes }) => size * nodes.length, 1);
}

/** The state at a point. States with no axis keep their values in `base`. */
export function gridState(axes: readonly Axis[], point: number, base: State): State {
  const state = [...base];
  let rest = point;
  for (const axis of axes.toReversed()) {
    state[axis.state] = axis.nodes[rest % axis.nodes.length];
    rest = Math.floor(rest / axis.nodes.length);
  }
  return state;
}

/** The weights that interpolate along one axis: a cubic through the four nearest nodes, and a line beyond the ends. */
class AxisStencil {
  readonly weights = new Float64Array(4);
  first = 0;
  count = 1;
  private readonly nodes: Float64Array;
  /** For each run of four nodes, the reciprocal denominators of Lagrange's formula. */
  private readonly scales: Float64Array;

  constructor(readonly axis: Axis) {
    const { nodes, discrete } = axis;
    this.nodes = Float64Array.from(nodes);
    this.scales = Float64Array.from({ length: discrete ? 0 : 4 * (nodes.length - 3) }, (_, i) => {
      const run = nodes.slice(i >> 2, (i >> 2) + 4);
      return 1 / run.reduce((product, node, j) => (j === i % 4 ? product : product * (run[i % 4] - node)), 1);
    });
    this.weights[0] = 1;
  }

  place(x: number): void {
    const { nodes, weights, scales } = this;
    const last = nodes.length - 1;
    if (this.axis.discrete) {
      this.first = x;
    } else if (!(x > nodes[0] && x < nodes[last])) {
      this.first = x <= nodes[0] ? 0 : last - 1;
      this.count = 2;
      weights[1] = (x - nodes[this.first]) / (nodes[this.first + 1] - nodes[this.first]);
      weights[0] = 1 - weights[1];
    } else {
      let first = 0;
      while (first < last - 3 && nodes[first + 2] < x) first++;
      const a = x - nodes[first];
      const b = x - nodes[first + 1];
      const c = x - nodes[first + 2];
      const d = x - nodes[first + 3];
      weights[0] = b * c * d * scales[4 * first];
      weights[1] = a * c * d * scales[4 * first + 1];
      weights[2] = a * b * d * scales[4 * first + 2];
      weights[3] = a * b * c * scales[4 * first + 3];
      this.first = first;
      this.count = 4;
    }
  }
}

const NO_AXIS: Axis = { state: -1, nodes: [0], discrete: true };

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
        points[count] = (outer.first + i) * inner.axis.nodes.length + inner.first + j;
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
