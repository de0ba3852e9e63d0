import { gammaAt } from '../../kernel/gamma.js';
import type { Kernel } from '../../kernel/kernel.js';
import { addScaled, dot, type Matrix, squareMatrix } from '../../numerics/linear.js';
import type { State } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import { fastestRate } from './reversion.js';
import { independentShocks, pushOn, rootTransition, type Shock } from './shocks.js';

/** Enough terms for rounding error where the fastest rate × time is 1/2, even along a chain of eight states. */
const TAYLOR_TERMS = 16;
const NEGLIGIBLE = 1e-10;

/**
 * Restarts a path's step at a jump in its states. An affine process from x + gap is the process from x, which is
 * already drawn, plus an independent one from the gap, with every constant zero. This draws that second process, by
 * the same splitting as `Diffusion`.
 */
export class Aftermath {
  /** What the last jump adds to the states at the step's end, and to their integrals. */
  readonly gap: Float64Array;
  readonly area: Float64Array;
  private readonly slopes: Matrix;
  private readonly fastest: number;
  private readonly shocks: readonly Shock[];
  private readonly varianceSlopes: readonly Float64Array[];
  private readonly calm: Float64Array;
  private readonly term: Float64Array;
  private readonly next: Float64Array;

  constructor(
    private readonly kernel: Kernel,
    dynamics: AffineDynamics,
  ) {
    const n = dynamics.drift.length;
    this.slopes = squareMatrix(n, (i, j) => dynamics.drift[i][j + 1]);
    this.fastest = fastestRate(dynamics);
    this.shocks = independentShocks(dynamics.covariance);
    this.varianceSlopes = this.shocks.map(({ variance }) => Float64Array.from(variance.slice(1)));
    this.gap = new Float64Array(n);
    this.area = new Float64Array(n);
    this.calm = new Float64Array(n);
    this.term = new Float64Array(n);
    this.next = new Float64Array(n);
  }

  /** Follows a jump over the `dt` that is left of the step. */
  draw(lane: number, jump: State, dt: number, push: Float64Array): void {
    const { gap, area, calm, shocks } = this;
    for (let i = 0; i < gap.length; i++) {
      gap[i] = jump[i];
      area[i] = 0;
    }
    this.flow(dt / 2);
    for (let i = 0; i < gap.length; i++) calm[i] = gap[i];
    for (let s = 0; s < shocks.length; s++) addScaled(gap, this.move(lane, s, dt, push), shocks[s].loading);
    this.flow(dt / 2);
  }

  private move(lane: number, s: number, dt: number, push: Float64Array): number {
    const { kernel, calm } = this;
    const shock = this.shocks[s];
    const variance = (dt * (dot(this.varianceSlopes[s], calm) + dot(this.varianceSlopes[s], this.gap))) / 2;
    if (!(variance > 0)) return 0;
    if (shock.root === undefined) return variance * pushOn(shock, push) + Math.sqrt(variance) * kernel.normalAt(lane);
    // A Gamma draw with the right two moments.
    const { meanSlope, varianceSlope } = rootTransition(shock, dt, push);
    const scale = varianceSlope / meanSlope;
    return scale * gammaAt(kernel, lane, (meanSlope * calm[shock.root]) / scale) - calm[shock.root];
  }

  /** The drift, by a Taylor series, since each jump has a time of its own. */
  private flow(time: number): void {
    const { gap, area, slopes, term, next } = this;
    const pieces = Math.max(1, Math.ceil(2 * this.fastest * time));
    for (let piece = 0; piece < pieces; piece++) {
      for (let i = 0; i < gap.length; i++) term[i] = gap[i];
      for (let order = 1, settled = false; order <= TAYLOR_TERMS && !settled; order++) {
        const weight = time / (pieces * order);
        for (let i = 0; i < gap.length; i++) next[i] = weight * dot(slopes[i], term);
        settled = true;
        for (let i = 0; i < gap.length; i++) {
          area[i] += weight * term[i];
          term[i] = next[i];
          gap[i] += next[i];
          if (Math.abs(next[i]) > NEGLIGIBLE * Math.abs(gap[i])) settled = false;
        }
      }
    }
  }
}
