import { gammaAt } from '../../kernel/gamma.js';
import type { Column, Kernel } from '../../kernel/kernel.js';
import { type Affine, combineAffine, constantAffine, isConstant, type State } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import { squareRootStep, type Transition, transition } from '../square-root.js';
import { addAffine, setAffine } from './columns.js';
import { flowGap, flowOver, slopeTimes } from './flow.js';
import { inner } from './measure.js';
import { fastestRate } from './reversion.js';
import { independentShocks, type Shock } from './shocks.js';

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

/** A square-root shock with the drift that a twist adds, and no other. */
function rootTransition({ variance, loading }: Shock, root: number, dt: number, push: State): Transition {
  const rate = variance[root + 1];
  return transition({ pull: 0, reversion: -rate * inner(loading, push), variance: rate }, dt);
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
  private readonly fastest: number;
  /** The states at mid-step, before and after the shocks. Only a square-root state needs two columns. */
  private readonly calm: readonly Column[];
  private readonly shocked: readonly Column[];
  private readonly normal: Column;
  private readonly variance: Column;
  private readonly move: Column;

  constructor(
    private readonly kernel: Kernel,
    private readonly dynamics: AffineDynamics,
    keepsInnovations: boolean,
  ) {
    const each = (): Column[] => dynamics.drift.map(() => kernel.column());
    this.shocks = independentShocks(dynamics.covariance);
    this.fastest = fastestRate(dynamics);
    this.states = each();
    this.anchors = each();
    this.calm = each();
    this.shocked = this.calm.map((calm, i) => (this.shocks.some(({ root }) => root === i) ? kernel.column() : calm));
    this.innovations = keepsInnovations ? this.shocks.map(() => kernel.column()) : [];
    this.normal = kernel.column();
    this.variance = kernel.column();
    this.move = kernel.column();
  }

  advance({ dt, halfway }: Stride, push: State): void {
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

  private rootShock(shock: Shock, root: number, dt: number, push: State, innovation?: Column): void {
    const { kernel, calm, shocked } = this;
    const moments = rootTransition(shock, root, dt, push);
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
  private gaussianShock(shock: Shock, dt: number, push: State, innovation?: Column): void {
    const { kernel, variance, move, shocked } = this;
    if (isConstant(shock.variance)) {
      kernel.fill(variance, shock.variance[0] * dt);
      kernel.scale(move, 0, Math.sqrt(shock.variance[0] * dt), this.normal);
    } else {
      kernel.fill(variance, 0);
      addAffine(kernel, variance, dt / 2, shock.variance, this.calm);
      addAffine(kernel, variance, dt / 2, shock.variance, shocked);
      kernel.sqrt(move, variance);
      kernel.multiply(move, move, this.normal);
    }
    if (innovation) kernel.addScaled(innovation, 1, move);
    const drift = inner(shock.loading, push);
    if (drift !== 0) kernel.addScaled(move, drift, variance);
    for (let i = 0; i < shocked.length; i++) {
      if (shock.loading[i] !== 0) kernel.addScaled(shocked[i], shock.loading[i], move);
    }
  }

  /**
   * Restarts one path's step at a jump, with `dt` of it left. An affine process from x + gap is the process from x,
   * which is already drawn, plus an independent one from the gap, with every constant zero. So this takes the same
   * step for the gap alone, adds it to the path's states, and returns its integral.
   */
  restart(lane: number, jump: State, dt: number, push: State): number[] {
    const { kernel, dynamics } = this;
    const gap = [...jump];
    const area = gap.map(() => 0);
    flowGap(dynamics.drift, this.fastest, dt / 2, gap, area);
    const calm = [...gap];
    for (const shock of this.shocks) {
      const { root, variance, loading } = shock;
      let move = 0;
      if (root === undefined) {
        const spread = (dt * (slopeTimes(variance, calm) + slopeTimes(variance, gap))) / 2;
        if (spread > 0) move = spread * inner(loading, push) + Math.sqrt(spread) * kernel.normalAt(lane);
      } else if (calm[root] * dt > 0) {
        // A Gamma draw with the right two moments.
        const { meanSlope, varianceSlope } = rootTransition(shock, root, dt, push);
        const scale = varianceSlope / meanSlope;
        move = scale * gammaAt(kernel, lane, (meanSlope * calm[root]) / scale) - calm[root];
      }
      for (let i = 0; i < gap.length; i++) gap[i] += loading[i] * move;
    }
    flowGap(dynamics.drift, this.fastest, dt / 2, gap, area);
    for (let i = 0; i < gap.length; i++) this.states[i][lane] += gap[i];
    return area;
  }
}
