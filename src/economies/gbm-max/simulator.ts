import type { Column } from '../../kernel/kernel.js';
import type { State } from '../../state.js';
import { recordDisaster } from '../disaster.js';
import type { Simulator, SimulatorSetup } from '../economy.js';
import { Tracker } from '../tracker.js';
import type { GbmMaxEconomy } from './economy.js';
import { depthOf, fallMoment, fallSlope, type Motion, tilted, withoutFalls } from './motion.js';
import { isStationary, stationarySampler } from './stationary.js';

/** The tables end at this many times their scale of depth, and are all but flat beyond. */
const TABLE_REACH = 100;
const LEAST_SCALE = 0.25;

/**
 * The depth after a Brownian move, given the move, its variance and an exponential draw: the plain statement of the
 * kernel's `peakStep`. The second term is the distance below the move's own highest point.
 */
export function depthAfter(depth: number, move: number, variance: number, exponential: number): number {
  return Math.max(depth - move, (Math.sqrt(move * move + 2 * variance * exponential) - move) / 2);
}

/** Moves the depth below the peak exactly, whatever the step. Each path has an alarm: the time of its next disaster. */
export class GbmMaxSimulator implements Simulator {
  readonly surprises: readonly Column[];
  private depth: Column;
  private next: Column;
  /** depth/(depth + scale), in which functions are tabulated: it covers every depth, most finely near the peak. */
  private readonly position: Column;
  private readonly scale: number;
  private readonly normal: Column;
  private readonly exponential: Column;
  private readonly alarm: Column;
  private readonly lanes: Int32Array;
  private readonly tracker: Tracker;
  private readonly logRatios: readonly Column[];
  /** The motion that is drawn, with the twist in its falls. */
  private readonly motion: Motion;
  private readonly intensity: number;
  private readonly drawFall?: (uniform: number) => number;
  private readonly drawStart?: (depth: Column) => void;

  constructor(
    private readonly economy: GbmMaxEconomy,
    private readonly setup: SimulatorSetup,
  ) {
    const { kernel, step, disasters, twist, tracked } = setup;
    this.depth = kernel.column();
    this.next = kernel.column();
    this.position = kernel.column();
    this.normal = kernel.column();
    this.exponential = kernel.column();
    this.alarm = kernel.column();
    this.lanes = kernel.laneList();
    this.surprises = twist ? Array.from({ length: economy.motion.falls ? 3 : 1 }, () => kernel.column()) : [];

    // Only falls are twisted, and only where the twisted law exists. The weights are right in any case.
    const twisted = tilted(economy.motion, 0, twist?.growth ?? 0);
    const drawn = Number.isFinite(fallMoment(twisted, 0)) ? twisted : economy.motion;
    this.motion = disasters === 'drawn' ? drawn : withoutFalls(economy.motion);
    this.intensity = fallMoment(this.motion, 0);
    this.drawFall = this.motion.falls?.sizes.sampler(this.motion.falls.tilt);
    // The intensity is constant, so a sample with no disaster has an ordinary past.
    const past = disasters === 'off' ? this.motion : economy.motion;
    this.drawStart = isStationary(past) ? stationarySampler(past, kernel) : undefined;

    const values = Object.entries(tracked.values);
    const tabulated = Object.fromEntries(values.filter(([, f]) => f !== economy.logPeakRatio));
    this.logRatios = values.filter(([name]) => !(name in tabulated)).map(([name]) => step.after[name]);
    const scale = Math.max(LEAST_SCALE, depthOf(economy.states[0].range[0]));
    this.scale = scale;
    this.tracker = new Tracker(
      { ...setup, tracked: { ...tracked, values: tabulated } },
      { from: 0, to: TABLE_REACH / (TABLE_REACH + 1), stateAt: (at) => [Math.exp((-scale * at) / (1 - at))] },
      false,
    );
  }

  start(state?: State): void {
    const { kernel } = this.setup;
    if (state || !this.drawStart) this.depth.fill(state ? depthOf(state[0]) : 0);
    else this.drawStart(this.depth);
    if (this.drawFall) {
      kernel.exponential(this.alarm);
      kernel.scale(this.alarm, 0, 1 / this.intensity, this.alarm);
    }
    kernel.scale(this.position, this.scale, 1, this.depth);
    kernel.divide(this.position, this.depth, this.position);
    this.publish();
  }

  advance(): void {
    const { kernel, step, twist } = this.setup;
    const { tracker } = this;
    const parts = tracker.needsSubsteps ? this.setup.substeps : 1;
    const dt = step.dt / parts;
    if (this.drawFall) this.next.fill(step.dt);
    const struck = this.drawFall ? kernel.below(this.lanes, this.alarm, this.next) : 0;
    step.logGrowth.fill(-this.economy.peakDecay * step.dt);
    for (let part = 0; part < parts; part++) {
      this.move(part * dt, part + 1 === parts ? step.dt : (part + 1) * dt, struck, part ? dt : dt / 2);
    }
    tracker.accumulate(this.position, dt / 2);
    tracker.finishIntegrals(step.dt);
    if (twist) this.weigh();
    if (this.drawFall) {
      kernel.addScaled(step.logGrowth, 1, step.logJump);
      kernel.scale(this.alarm, -step.dt, 1, this.alarm);
    }
    this.publish();
  }

  private publish(): void {
    const { kernel, step } = this.setup;
    const ratio = step.after.peakRatio;
    kernel.scale(ratio, 0, -1, this.depth);
    for (const column of this.logRatios) column.set(ratio);
    kernel.exp(ratio, ratio);
    this.tracker.values(this.position, ratio);
  }

  /**
   * One part of the step, between two times counted from its start. The first `struck` lanes have a disaster in the step.
   * The state at `from` joins the tracked integrals with this weight.
   */
  private move(from: number, to: number, struck: number, weight: number): void {
    const { kernel, step, onEvent } = this.setup;
    const { depth, next, position, normal, exponential, alarm, lanes, scale } = this;
    const mean = this.motion.drift * (to - from);
    const sd = Math.sqrt(this.motion.variance * (to - from));
    kernel.normal(normal);
    kernel.exponential(exponential);
    this.tracker.accumulate(position, weight, 'rest');
    kernel.routines.peakStep(
      next.byteOffset,
      position.byteOffset,
      step.logGrowth.byteOffset,
      depth.byteOffset,
      normal.byteOffset,
      exponential.byteOffset,
      mean,
      sd,
      scale,
      this.tracker.first.integral,
      weight,
      this.tracker.first.table,
    );
    for (let lane = 0; onEvent && lane < step.size; lane++) {
      if (this.drawFall && alarm[lane] < to) continue;
      this.notePeak(lane, to, next[lane] - (depth[lane] - (mean + sd * normal[lane])));
    }
    for (let i = 0; i < struck; i++) {
      const lane = lanes[i];
      if (alarm[lane] >= to) continue;
      next[lane] = this.moveThroughFalls(lane, from, to, mean + sd * normal[lane]);
      position[lane] = next[lane] / (next[lane] + scale);
    }
    this.depth = next;
    this.next = depth;
  }

  /** A stretch that set new peaks is one event, dated at its end. */
  private notePeak(lane: number, time: number, rise: number): void {
    if (rise > 0) this.setup.onEvent?.(lane, this.setup.step.time + time, 'new-peak', rise);
  }

  /** Takes one path's part again, split at each disaster. A Brownian bridge shares out the move already drawn. */
  private moveThroughFalls(lane: number, from: number, to: number, wholeMove: number): number {
    const { kernel, step } = this.setup;
    const { variance } = this.motion;
    let depth = this.depth[lane];
    let left = wholeMove;
    for (let now = from; ; ) {
      const until = Math.min(this.alarm[lane], to);
      const share = until < to ? (until - now) / (to - now) : 1;
      const move = share * left + Math.sqrt(variance * (until - now) * (1 - share)) * kernel.normalAt(lane);
      const after = depthAfter(depth, move, variance * (until - now), kernel.exponentialAt(lane));
      this.notePeak(lane, until, after - (depth - move));
      if (until === to) return after;
      const fall = (this.drawFall as (uniform: number) => number)(kernel.uniformAt(lane));
      recordDisaster(this.setup, lane, step.time + until, fall);
      this.alarm[lane] += kernel.exponentialAt(lane) / this.intensity;
      depth = after - fall;
      left -= move;
      now = until;
    }
  }

  /** log dP/dQ = −tilt ΣZ + (the intensity drawn − the true one) dt. Called while `logGrowth` still lacks the falls. */
  private weigh(): void {
    const { kernel, step } = this.setup;
    const { motion, intensity } = this;
    const [shock, count, jump] = this.surprises;
    kernel.scale(shock, (this.economy.peakDecay - motion.drift) * step.dt, 1, step.logGrowth);
    if (!motion.falls) return;
    kernel.scale(count, -intensity * step.dt, 1, step.disasters);
    kernel.scale(jump, -fallSlope(motion, 0, 0) * step.dt, 1, step.logJump);
    kernel.scale(step.logWeight, (intensity - motion.falls.intensity) * step.dt, -motion.falls.tilt, step.logJump);
  }
}
