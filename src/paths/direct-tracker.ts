import type { Step, Tracked } from '../economies/step.js';
import type { Column, Kernel } from '../kernel/kernel.js';
import { isConstant, type StateFunction } from '../state.js';

/**
 * Follows functions that read an SDF's own states, which no economy can tabulate. It calls them path by path, and
 * integrates by the trapezoid rule.
 */
export class DirectTracker {
  private readonly states: readonly Column[];
  private readonly point: number[];
  private readonly values: readonly (readonly [Column, StateFunction])[];
  private readonly integrals: readonly { out: Column; latest: Column; f: StateFunction }[];

  constructor(
    private readonly kernel: Kernel,
    private readonly step: Step,
    stateNames: readonly string[],
    tracked: Required<Tracked>,
  ) {
    this.states = stateNames.map((name) => step.after[name]);
    this.point = stateNames.map(() => 0.5);
    this.values = Object.entries(tracked.values).map(([name, f]) => [step.after[name], f]);
    this.integrals = Object.entries(tracked.integrals).map(([name, f]) => ({
      out: step.integral[name],
      latest: kernel.column(),
      f,
    }));
  }

  start(): void {
    for (const [out, f] of this.values) this.evaluate(out, f);
    for (const { latest, f } of this.integrals) this.evaluate(latest, f);
  }

  advance(): void {
    const half = this.step.dt / 2;
    for (const { out, latest } of this.integrals) this.kernel.scale(out, 0, half, latest);
    this.start();
    for (const { out, latest } of this.integrals) this.kernel.addScaled(out, half, latest);
  }

  private evaluate(out: Column, f: StateFunction): void {
    if (f.affine && isConstant(f.affine)) {
      out.fill(f.affine[0]);
      return;
    }
    const { states, point } = this;
    for (let lane = 0; lane < this.step.size; lane++) {
      for (let i = 0; i < states.length; i++) point[i] = states[i][lane];
      out[lane] = f(point);
    }
  }
}
