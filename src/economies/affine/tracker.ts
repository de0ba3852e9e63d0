import type { Column, Kernel } from '../../kernel/kernel.js';
import type { Affine, StateFunction } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import type { SimulatorSetup } from '../economy.js';
import { setAffine } from './columns.js';
import { type Interpolant, interpolate } from './interpolant.js';
import { centralRange, type Law } from './law.js';
import type { Box } from './polynomial.js';

/** A direct call costs as much as a thousand steps, so paths must leave the box far more rarely than that. */
const TAIL = 1e-5;
/** Two moments understate the tails of a law that is a mixture, so its box is this much wider. */
const MIXTURE_MARGIN = 1.3;

export function stationaryBox({ jumps }: AffineDynamics, { marginals }: Law): Box {
  return marginals.map((marginal, i) => {
    const { mean, family, nonNegative } = marginal;
    const moves = jumps.flatMap(({ outcomes }) => outcomes.map(({ states }) => states[i]));
    const [down, up] = [Math.min, Math.max].map((most) => moves.reduce((a, b) => most(a, b), 0));
    const [low, high] = centralRange(marginal, TAIL).map((end) => (end - mean) * (family ? 1 : MIXTURE_MARGIN));
    // A state that never moves still needs distinct nodes.
    const least = 1e-3 * Math.abs(mean) || 1e-6;
    const bottom = mean + Math.min(low, 2 * down, -least);
    // Near zero QE has a point mass, however thin the true tail is there.
    return [nonNegative && bottom < mean / 10 ? 0 : bottom, mean + Math.max(high, 2 * up, least)];
  });
}

/** Follows the tracked functions of any number of states: exactly if they are affine, and otherwise by a polynomial. */
export class StatesTracker {
  readonly warnings: string[] = [];
  private readonly kernel: Kernel;
  private readonly affineValues: [Column, Affine][] = [];
  private readonly affineIntegrals: [Column, Affine][] = [];
  private readonly fittedValues: [Column, Interpolant][] = [];
  /** `latest` is the function at the present states. */
  private readonly fittedIntegrals: { out: Column; latest: Column; interpolant: Interpolant }[] = [];

  constructor(
    { kernel, step, tracked }: SimulatorSetup,
    private readonly states: readonly Column[],
    box: Box,
  ) {
    this.kernel = kernel;
    const fitted = (name: string, f: StateFunction): Interpolant => {
      const interpolant = interpolate(kernel, f, box);
      if (interpolant.shortfall) this.warnings.push(`${name.replace('\0', '')} ${interpolant.shortfall}`);
      return interpolant;
    };
    for (const [name, f] of Object.entries(tracked.values)) {
      if (f.affine) this.affineValues.push([step.after[name], f.affine]);
      else this.fittedValues.push([step.after[name], fitted(name, f)]);
    }
    for (const [name, f] of Object.entries(tracked.integrals)) {
      const out = step.integral[name];
      if (f.affine) this.affineIntegrals.push([out, f.affine]);
      else this.fittedIntegrals.push({ out, latest: kernel.column(), interpolant: fitted(name, f) });
    }
  }

  start(): void {
    for (const { latest, interpolant } of this.fittedIntegrals) interpolant.evaluate(latest, this.states);
  }

  /** Adds the node at the step's start to the trapezoid rule of each fitted integral. */
  beginIntegrals(weight: number): void {
    for (const { out, latest } of this.fittedIntegrals) this.kernel.addScaled(out, weight, latest);
  }

  /** Adds the node at the present states. */
  accumulate(weight: number): void {
    for (const { out, latest, interpolant } of this.fittedIntegrals) {
      interpolant.evaluate(latest, this.states);
      this.kernel.addScaled(out, weight, latest);
    }
  }

  /** Fills the affine integrals over a step, from those of the states. */
  finishIntegrals(dt: number, areas: readonly Column[]): void {
    for (const [out, f] of this.affineIntegrals) setAffine(this.kernel, out, f[0] * dt, f, areas);
  }

  /** Fills the tracked values in `step.after`. */
  values(): void {
    for (const [out, f] of this.affineValues) setAffine(this.kernel, out, f[0], f, this.states);
    for (const [out, interpolant] of this.fittedValues) interpolant.evaluate(out, this.states);
  }
}
