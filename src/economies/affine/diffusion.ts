import type { Column, Kernel } from '../../kernel/kernel.js';
import { type Affine, combineAffine, constantAffine, isConstant } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import { squareRootStep } from '../square-root.js';
import { addAffine, setAffine } from './columns.js';
import { flowOver } from './flow.js';
import { independentShocks, pushOn, rootTransition, type Shock } from './shocks.js';

/** What depends on a step's length alone. */
export interface Stride {
  readonly dt: number;
  /** Where the drift carries the states in half of it. */
  readonly halfway: readonly Affine[];
  /** The integral over it of each state, and of each intensity, as affine functions of `Diffusion.anchors`. */
  readonly areas: readonly Affine[];
  readonly hazards: readonly Affine[];
}

export function strideOf({ drift, jumps }: AffineDynamics, dt: number): Stride {
  const { end, area } = flowOver(drift, dt / 2);
  const areas = area.map((f) => f.with(0, 2 * f[0]));
  const whole = constantAffine(dt, drift.length);
  const hazards = jumps.map(({ intensity: [constant, ...slopes] }) =>
    combineAffine([constant, whole], ...slopes.map((slope, i) => [slope, areas[i]] as const)),
  );
  return { dt, halfway: end, areas, hazards };
}

/**
 * The states between jumps, by Strang's splitting: half a step of the drift, exactly; the whole step's shocks, by QE
 * where they are square-root; and the other half of the drift. Conditional means are exact, the weak error is of
 * second order, and a square-root state is never negative.
 */
export class Diffusion {
  readonly states: readonly Column[];
  /** The sum of the points at which the last step's two halves of drift began. Integrals are affine in it. */
  readonly anchors: readonly Column[];
  /** If asked for, each shock's draws less their means, added up until the caller clears them. */
  readonly innovations: readonly Column[];
  private readonly shocks: readonly Shock[];
  /** The states at mid-step, before and after the shocks. Only a square-root state needs two columns. */
  private readonly calm: readonly Column[];
  private readonly shocked: readonly Column[];
  private readonly normal: Column;
  private readonly variance: Column;
  private readonly move: Column;

  constructor(
    private readonly kernel: Kernel,
    dynamics: AffineDynamics,
    keepsInnovations: boolean,
  ) {
    const each = (): Column[] => dynamics.drift.map(() => kernel.column());
    this.shocks = independentShocks(dynamics.covariance);
    this.states = each();
    this.anchors = each();
    this.calm = each();
    this.shocked = this.calm.map((calm, i) => (this.shocks.some(({ root }) => root === i) ? kernel.column() : calm));
    this.innovations = keepsInnovations ? this.shocks.map(() => kernel.column()) : [];
    this.normal = kernel.column();
    this.variance = kernel.column();
    this.move = kernel.column();
  }

  advance({ dt, halfway }: Stride, push: Float64Array): void {
    const { kernel, states, shocked, shocks } = this;
    for (let i = 0; i < states.length; i++) setAffine(kernel, this.calm[i], halfway[i][0], halfway[i], states);
    for (let s = 0; s < shocks.length; s++) {
      const { root } = shocks[s];
      kernel.normal(this.normal);
      if (root === undefined) this.gaussianShock(shocks[s], dt, push, this.innovations[s]);
      else this.rootShock(shocks[s], root, dt, push, this.innovations[s]);
    }
    for (let i = 0; i < states.length; i++) {
      kernel.combine(this.anchors[i], 0, 1, states[i], 1, shocked[i]);
      setAffine(kernel, states[i], halfway[i][0], halfway[i], shocked);
    }
  }

  private rootShock(shock: Shock, root: number, dt: number, push: Float64Array, innovation?: Column): void {
    const { kernel, calm, shocked } = this;
    const moments = rootTransition(shock, dt, push);
    squareRootStep(kernel, shocked[root], calm[root], this.normal, moments);
    for (let i = 0; i < shocked.length; i++) {
      if (i === root || shock.loading[i] === 0) continue;
      kernel.combine(this.move, 0, 1, shocked[root], -1, calm[root]);
      kernel.addScaled(shocked[i], shock.loading[i], this.move);
    }
    if (!innovation) return;
    kernel.combine(this.move, 0, 1, shocked[root], -moments.meanSlope, calm[root]);
    kernel.addScaled(innovation, 1, this.move);
  }

  /** Its variance is the trapezoid between the square-root states before and after their own shocks. */
  private gaussianShock(shock: Shock, dt: number, push: Float64Array, innovation?: Column): void {
    const { kernel, variance, move, shocked } = this;
    if (isConstant(shock.variance)) {
      variance.fill(shock.variance[0] * dt);
      kernel.scale(move, 0, Math.sqrt(shock.variance[0] * dt), this.normal);
    } else {
      variance.fill(0);
      addAffine(kernel, variance, dt / 2, shock.variance, this.calm);
      addAffine(kernel, variance, dt / 2, shock.variance, shocked);
      kernel.sqrt(move, variance);
      kernel.multiply(move, move, this.normal);
    }
    if (innovation) kernel.addScaled(innovation, 1, move);
    const drift = pushOn(shock, push);
    if (drift !== 0) kernel.addScaled(move, drift, variance);
    for (let i = 0; i < shocked.length; i++) {
      if (shock.loading[i] !== 0) kernel.addScaled(shocked[i], shock.loading[i], move);
    }
  }
}
