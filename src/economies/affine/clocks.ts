import type { Column, Kernel } from '../../kernel/kernel.js';
import type { JumpOutcome, JumpType } from '../dynamics.js';
import { addAffine } from './columns.js';
import type { Diffusion, Stride } from './diffusion.js';
import { slopeTimes } from './flow.js';
import type { Measure } from './measure.js';

export interface Jump {
  /** Its place among the economy's types of jump. */
  readonly type: number;
  readonly outcome: JumpOutcome;
  /** Years from the start of the stride. */
  readonly time: number;
}

/** A clock for each type of jump on each path: an exponential draw, run down by the integrated intensity. */
export class Clocks {
  private readonly clocks: readonly Column[];
  private readonly zeros: Column;
  private readonly lanes: Int32Array;

  /** What a jump adds to the states' integrals goes into `areas`. */
  constructor(
    private readonly kernel: Kernel,
    private readonly types: readonly JumpType[],
    private readonly diffusion: Diffusion,
    private readonly areas: readonly Column[],
  ) {
    this.clocks = types.map(() => kernel.column());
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
        if (report) for (const jump of jumps) report(lanes[k], jump);
      }
    }
  }

  /** The hazard counts as even over what is left of the stride, which keeps the step's error of second order. */
  private strike(lane: number, { dt, hazards }: Stride, measure: Measure): Jump[] {
    const { kernel, clocks, diffusion } = this;
    const anchors = diffusion.anchors.map((column) => column[lane]);
    const jumps: Jump[] = [];
    // `clock` is what remains after `hazard` has run it down between `from` and the stride's end.
    const fire = (type: number, clock: number, hazard: number, from: number): number => {
      let left = clock;
      for (; left < 0; left += kernel.exponentialAt(lane)) {
        const time = Math.max(from, dt + ((dt - from) * left) / hazard);
        jumps.push({ type, time, outcome: measure.jumps[type].draw(kernel.uniformAt(lane)) });
      }
      return left;
    };
    for (let type = 0; type < clocks.length; type++) {
      const hazard = measure.jumps[type].boost * (hazards[type][0] + slopeTimes(hazards[type], anchors));
      clocks[type][lane] = fire(type, clocks[type][lane], hazard, 0);
    }
    // The loop also visits the jumps that it adds: those that a jump excites within the stride.
    for (const { outcome, time } of jumps) {
      if (outcome.states.every((move) => move === 0)) continue;
      const area = diffusion.restart(lane, outcome.states, dt - time, measure.push);
      for (let i = 0; i < area.length; i++) this.areas[i][lane] += area[i];
      for (let type = 0; type < clocks.length; type++) {
        const hazard = measure.jumps[type].boost * slopeTimes(this.types[type].intensity, area);
        if (hazard > 0) clocks[type][lane] = fire(type, clocks[type][lane] - hazard, hazard, time);
      }
    }
    return jumps.sort((a, b) => a.time - b.time);
  }
}
