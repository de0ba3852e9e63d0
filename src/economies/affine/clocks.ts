import type { Column, Kernel } from '../../kernel/kernel.js';
import { dot } from '../../numerics/linear.js';
import type { AffineDynamics, JumpOutcome } from '../dynamics.js';
import { movesStates } from '../dynamics.js';
import { Aftermath } from './aftermath.js';
import { addAffine } from './columns.js';
import type { Diffusion, Stride } from './diffusion.js';
import type { Measure } from './measure.js';

export interface Jump {
  /** Its place among the economy's types of jump. */
  readonly type: number;
  readonly outcome: JumpOutcome;
  /** Years before the stride's end. */
  readonly ago: number;
}

/** A clock for each type of jump on each path: an exponential draw, run down by the integrated intensity. */
export class Clocks {
  private readonly clocks: readonly Column[];
  private readonly intensitySlopes: readonly Float64Array[];
  private readonly restarts: readonly boolean[];
  private readonly aftermath: Aftermath;
  private readonly zeros: Column;
  private readonly lanes: Int32Array;

  /** What a jump adds to the states' integrals goes into `areas`. */
  constructor(
    private readonly kernel: Kernel,
    dynamics: AffineDynamics,
    private readonly diffusion: Diffusion,
    private readonly areas: readonly Column[],
  ) {
    this.clocks = dynamics.jumps.map(() => kernel.column());
    this.intensitySlopes = dynamics.jumps.map(({ intensity }) => Float64Array.from(intensity.slice(1)));
    this.restarts = dynamics.jumps.map(movesStates);
    this.aftermath = new Aftermath(kernel, dynamics);
    this.zeros = kernel.column();
    this.lanes = kernel.laneList();
  }

  start(): void {
    for (const clock of this.clocks) this.kernel.exponential(clock);
  }

  /** Fires the jumps of the stride that the diffusion has just taken, and reports each path's in order of time. */
  advance(stride: Stride, measure: Measure, report?: (lane: number, jump: Jump) => void): void {
    const { kernel, clocks, lanes } = this;
    for (let type = 0; type < clocks.length; type++) {
      const { boost } = measure.jumps[type];
      if (boost > 0) addAffine(kernel, clocks[type], -boost, stride.hazards[type], this.diffusion.anchors);
    }
    for (let type = 0; type < clocks.length; type++) {
      const struck = measure.jumps[type].boost > 0 ? kernel.below(lanes, clocks[type], this.zeros) : 0;
      for (let k = 0; k < struck; k++) {
        const jumps = this.strike(lanes[k], stride, measure);
        if (jumps.length > 1) jumps.sort((a, b) => b.ago - a.ago);
        if (report) for (const jump of jumps) report(lanes[k], jump);
      }
    }
  }

  private strike(lane: number, { dt, hazards }: Stride, measure: Measure): Jump[] {
    const { clocks, aftermath, areas } = this;
    const { anchors, states } = this.diffusion;
    const jumps: Jump[] = [];
    for (let type = 0; type < clocks.length; type++) {
      if (clocks[type][lane] >= 0) continue;
      let hazard = hazards[type][0];
      for (let i = 0; i < anchors.length; i++) hazard += hazards[type][i + 1] * anchors[i][lane];
      this.fire(jumps, lane, type, measure, measure.jumps[type].boost * hazard, dt);
    }
    // The loop also visits the jumps that it adds: those that a jump excites within the stride.
    for (const { type: cause, outcome, ago } of jumps) {
      if (!this.restarts[cause]) continue;
      aftermath.draw(lane, outcome.states, ago, measure.push);
      for (let i = 0; i < states.length; i++) {
        states[i][lane] += aftermath.gap[i];
        areas[i][lane] += aftermath.area[i];
      }
      for (let type = 0; type < clocks.length; type++) {
        const hazard = measure.jumps[type].boost * dot(this.intensitySlopes[type], aftermath.area);
        clocks[type][lane] -= hazard;
        this.fire(jumps, lane, type, measure, hazard, ago);
      }
    }
    return jumps;
  }

  /**
   * Lists a jump each time that a clock passed zero, as `hazard` ran it down over the stride's last `span` years.
   * The hazard counts as even over them, which keeps the step's error of second order.
   */
  private fire(jumps: Jump[], lane: number, type: number, measure: Measure, hazard: number, span: number): void {
    const { kernel } = this;
    const clock = this.clocks[type];
    for (; clock[lane] < 0; clock[lane] += kernel.exponentialAt(lane)) {
      const ago = span * Math.min(1, -clock[lane] / hazard);
      jumps.push({ type, ago, outcome: measure.jumps[type].draw(kernel.uniformAt(lane)) });
    }
  }
}
