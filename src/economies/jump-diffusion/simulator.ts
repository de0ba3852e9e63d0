import { gammaAt } from '../../kernel/gamma.js';
import type { Column } from '../../kernel/kernel.js';
import type { State } from '../../state.js';
import { recordDisaster } from '../disaster.js';
import type { Simulator, SimulatorSetup } from '../economy.js';
import { type Transition, transition, useTransition } from '../square-root.js';
import { Tracker } from '../tracker.js';
import { type Intensity, type JumpDiffusion, stationaryGamma } from './parameters.js';

/**
 * The slope in the intensity of log P(no disaster in the next `years`). It solves B' = −1 − κB + sB²/2 from B(0) = 0.
 * Conditioning on no disaster adds sBλ to the drift (Doob's h-transform), which is a faster reversion.
 */
function survivalSlope({ reversion, variance }: Intensity, years: number): number {
  const rate = Math.sqrt(reversion * reversion + 2 * variance);
  return -2 / (reversion + rate / Math.tanh((rate * Math.max(years, 0)) / 2));
}

const STILL: Transition = { meanAtZero: 0, meanSlope: 1, varianceAtZero: 0, varianceSlope: 0 };

/** Each path has an alarm: the integrated intensity at which its next disaster strikes. */
export class JumpDiffusionSimulator implements Simulator {
  readonly surprises: readonly Column[];
  private intensity: Column;
  private next: Column;
  private readonly normal: Column;
  /** The integral of the intensity since the step began, and its value at the next disaster. */
  private readonly hazard: Column;
  private readonly alarm: Column;
  private readonly lanes: Int32Array;
  private readonly drawJump: (uniform: number) => number;
  /** How many times as often disasters strike as the intensity says. */
  private readonly boost: number;
  private readonly meanJump: number;
  private last = { slope: 0, dt: 0, moments: STILL };
  private tables?: { readonly top: number; readonly tracker: Tracker };

  constructor(
    private readonly model: JumpDiffusion,
    private readonly setup: SimulatorSetup,
  ) {
    const { kernel, twist, disasters } = setup;
    const tilt = twist?.growth ?? 0;
    this.intensity = kernel.column();
    this.next = kernel.column();
    this.normal = kernel.column();
    this.hazard = kernel.column();
    this.alarm = kernel.column();
    this.lanes = kernel.laneList();
    this.drawJump = model.sizes.sampler(tilt);
    this.boost = disasters === 'drawn' ? Math.exp(model.sizes.logMoment(tilt)) : 0;
    this.meanJump = model.sizes.centralMoments(tilt)[0];
    this.surprises = twist ? [kernel.column(), kernel.column(), kernel.column(), kernel.column()] : [];
  }

  start(state?: State): void {
    const { kernel, step, disasters, years } = this.setup;
    const gamma = stationaryGamma(this.model.intensity);
    if (state || !gamma) {
      this.intensity.fill(state?.[0] ?? this.model.intensity.mean);
    } else {
      // Weighting a Gamma law by exp(Bλ) changes only its scale.
      const slope = disasters === 'conditioned' ? survivalSlope(this.model.intensity, years) : 0;
      const scale = 1 / (1 / gamma.scale - slope);
      for (let lane = 0; lane < step.size; lane++) this.intensity[lane] = scale * gammaAt(kernel, lane, gamma.shape);
    }
    kernel.exponential(this.alarm);
    kernel.scale(this.alarm, 0, 1 / this.boost, this.alarm);
    this.publish(this.trackerFrom(state?.[0] ?? this.model.intensity.mean));
  }

  advance(): void {
    const { kernel, step, twist } = this.setup;
    const substeps = this.model.pinned ? 1 : this.setup.substeps;
    const { tracker } = this.tables as { tracker: Tracker };
    const dt = step.dt / substeps;
    this.hazard.fill(0);
    if (twist) this.surprises[0].fill(0);
    for (let part = 0; part < substeps; part++)
      this.moveIntensity(step.time + part * dt, dt, tracker, part ? dt : dt / 2);
    tracker.accumulate(this.intensity, dt / 2);
    kernel.addScaled(this.alarm, -1, this.hazard);
    tracker.finishIntegrals(step.dt, this.hazard);
    this.publish(tracker);

    // Consumption's shock is independent of all else, so one draw covers the whole step.
    const { drift, volatility } = this.model;
    kernel.normal(this.normal);
    const trend = (drift - (volatility * volatility) / 2) * step.dt;
    kernel.combine(step.logGrowth, trend, volatility * Math.sqrt(step.dt), this.normal, 1, step.logJump);
    if (twist) this.weigh(twist.growth, twist.states[0]);
  }

  /** The tables reach past where the stationary law's tail has a chance of 1e-12, and well past the start. */
  private trackerFrom(start: number): Tracker {
    if (this.tables && 2 * start <= this.tables.top) return this.tables.tracker;
    const { mean, reversion, variance } = this.model.intensity;
    const scale = variance / (2 * reversion);
    const top = Math.max(2 * mean, 2 * start) + 8 * Math.sqrt(mean * scale) + 28 * scale;
    const [from, to] = this.model.pinned ? [mean, mean] : [0, top];
    this.tables = { top, tracker: new Tracker(this.setup, { from, to, stateAt: (x) => [x] }, true) };
    return this.tables.tracker;
  }

  private publish(tracker: Tracker): void {
    this.setup.step.after.intensity.set(this.intensity);
    tracker.values(this.intensity, this.intensity);
  }

  private transitionAt(midpoint: number, dt: number): Transition {
    const { disasters, years, twist } = this.setup;
    const { mean, reversion, variance } = this.model.intensity;
    if (this.model.pinned) return STILL;
    const slope =
      disasters === 'conditioned' ? survivalSlope(this.model.intensity, years - midpoint) : (twist?.states[0] ?? 0);
    if (slope !== this.last.slope || dt !== this.last.dt) {
      const moments = transition({ pull: reversion * mean, reversion: reversion - variance * slope, variance }, dt);
      this.last = { slope, dt, moments };
    }
    return this.last.moments;
  }

  /** Also adds the intensity at the start, with this weight, to the tracked integrals. */
  private moveIntensity(time: number, dt: number, tracker: Tracker, weight: number): void {
    const { kernel, twist } = this.setup;
    const { intensity, next, normal, hazard, alarm, lanes } = this;
    const moments = this.transitionAt(time + dt / 2, dt);
    if (moments.varianceSlope > 0) kernel.normal(normal);
    useTransition(kernel, moments);
    tracker.accumulate(intensity, weight, 'rest');
    const struck = kernel.routines.intensityStep(
      next.byteOffset,
      intensity.byteOffset,
      normal.byteOffset,
      dt,
      hazard.byteOffset,
      alarm.byteOffset,
      lanes.byteOffset,
      tracker.first.integral,
      weight,
      tracker.first.table,
    );
    if (twist && moments.varianceSlope > 0) {
      kernel.combine(this.surprises[0], -moments.meanAtZero, 1, this.surprises[0], -moments.meanSlope, intensity);
      kernel.addScaled(this.surprises[0], 1, next);
    }
    for (let i = 0; i < struck; i++) this.strike(lanes[i], time, dt);
    this.intensity = next;
    this.next = intensity;
  }

  /** Fires every disaster whose alarm the path has passed, each at the time when the hazard reached it. */
  private strike(lane: number, time: number, dt: number): void {
    const { kernel } = this.setup;
    const rate = (this.intensity[lane] + this.next[lane]) / 2;
    while (this.alarm[lane] < this.hazard[lane]) {
      const ago = Math.min((this.hazard[lane] - this.alarm[lane]) / rate, dt);
      recordDisaster(this.setup, lane, time + dt - ago, this.drawJump(kernel.uniformAt(lane)));
      this.alarm[lane] += kernel.exponentialAt(lane) / this.boost;
    }
  }

  /**
   * Girsanov's theorem, for a tilt θ of the jumps and a drift s w λ added to the intensity:
   * log dP/dQ = −θ ΣZ + (E e^{θZ} − 1) ∫λ − w (Δλ − κλ̄ dt + κ ∫λ) + w² s ∫λ / 2.
   */
  private weigh(tilt: number, stateTwist: number): void {
    const { kernel, step } = this.setup;
    const { mean, reversion, variance } = this.model.intensity;
    const w = variance > 0 ? stateTwist : 0;
    const perHazard = this.boost - 1 - w * reversion + (w * w * variance) / 2;
    kernel.combine(step.logWeight, w * reversion * mean * step.dt, -tilt, step.logJump, perHazard, this.hazard);
    kernel.addScaled(step.logWeight, -w, this.intensity);
    kernel.addScaled(step.logWeight, w, step.before.intensity);

    const [, count, jump, shock] = this.surprises;
    kernel.combine(count, 0, 1, step.disasters, -this.boost, this.hazard);
    kernel.combine(jump, 0, 1, step.logJump, -this.boost * this.meanJump, this.hazard);
    shock.set(this.normal);
  }
}
