import { InputError } from '../../errors.js';
import type { Column } from '../../kernel/kernel.js';
import { stepCount } from '../../numerics/stable.js';
import { lazy } from '../../results.js';
import { type Affine, combineAffine, type State } from '../../state.js';
import { recordDisaster } from '../disaster.js';
import type { AffineEconomy } from '../dynamics.js';
import type { Simulator, SimulatorSetup, Twist } from '../economy.js';
import { Clocks, type Jump } from './clocks.js';
import { addAffine, setAffine } from './columns.js';
import { Diffusion, type Stride, strideOf } from './diffusion.js';
import type { Law } from './law.js';
import { compensator } from './measure.js';
import { fastestRate } from './reversion.js';
import { type Sampling, samplingOf } from './sampling.js';
import { burnIn, drawExactly } from './start.js';
import { StatesTracker, stationaryBox } from './tracker.js';

/** A stride understates a variance by (reversion × dt)²/6, so 1/reversion years hold at least this many. */
const STRIDES_TO_REVERT = 10;
const MOST_STEPS_A_YEAR = 10_000;

export class AffineSimulator implements Simulator {
  readonly surprises: readonly Column[];
  readonly warnings: readonly string[];
  private readonly diffusion: Diffusion;
  private readonly clocks: Clocks;
  private readonly tracker: StatesTracker;
  private readonly sampling: Sampling;
  private readonly burnIn: () => ReturnType<typeof burnIn>;
  private readonly strides = new Map<number, Stride>();
  private readonly leastStridesAYear: number;
  /** The drift of log consumption between jumps, and under a twist that of the log weight. */
  private readonly trend: Affine;
  private readonly weightTrend?: Affine;
  /** Over the step: the sum of the strides' anchors, the states' integrals, and under a twist each type's jumps. */
  private readonly anchorSums: readonly Column[];
  private readonly areas: readonly Column[];
  private readonly counts: readonly Column[];
  private readonly normal: Column;
  private readonly shock: Column;
  private readonly jumpSurprise: Column;

  constructor(
    private readonly economy: AffineEconomy,
    private readonly law: Law,
    private readonly setup: SimulatorSetup,
  ) {
    const { kernel, twist } = setup;
    const { dynamics, growth } = economy;
    this.leastStridesAYear = STRIDES_TO_REVERT * fastestRate(dynamics);
    if (this.leastStridesAYear > MOST_STEPS_A_YEAR) {
      throw new InputError(
        `revert so fast that they need over ${MOST_STEPS_A_YEAR} steps a year, the limit. ` +
          `Keep each rate of reversion under ${MOST_STEPS_A_YEAR / STRIDES_TO_REVERT} a year.`,
        'economy.states',
      );
    }
    this.anchorSums = economy.states.map(() => kernel.column());
    this.areas = economy.states.map(() => kernel.column());
    this.counts = twist ? dynamics.jumps.map(() => kernel.column()) : [];
    this.normal = kernel.column();
    this.shock = kernel.column();
    this.jumpSurprise = kernel.column();
    this.diffusion = new Diffusion(kernel, dynamics, twist !== undefined);
    this.clocks = new Clocks(kernel, dynamics, this.diffusion, this.areas);
    this.tracker = new StatesTracker(setup, this.diffusion.states, stationaryBox(dynamics, law));
    this.sampling = samplingOf(dynamics, setup);
    this.burnIn = lazy(() => burnIn(dynamics, law, this.sampling.startSlope));
    this.trend = combineAffine([1, growth.drift], [-0.5, growth.variance]);
    this.weightTrend = twist && compensator(dynamics, twist, () => true);
    this.surprises = twist ? [...this.diffusion.innovations, ...this.counts, this.jumpSurprise, this.normal] : [];
    this.warnings = this.tracker.warnings;
  }

  start(state?: State): void {
    const { kernel } = this.setup;
    const { diffusion, clocks, law } = this;
    clocks.start();
    for (const [i, value] of (state ?? this.economy.dynamics.mean).entries()) diffusion.states[i].fill(value);
    if (!state && law.normalFactor) {
      drawExactly(kernel, law, law.normalFactor, this.sampling.startSlope, diffusion.states);
    } else if (!state) {
      for (const { stride, measure } of this.burnIn()) {
        diffusion.advance(stride, measure.push);
        clocks.advance(stride, measure);
      }
    }
    this.tracker.start();
    this.publish();
  }

  advance(): void {
    const { kernel, step, substeps, twist } = this.setup;
    const { diffusion, tracker, anchorSums, areas } = this;
    const parts = substeps * stepCount(step.dt / substeps, this.leastStridesAYear);
    const stride = this.strideOver(step.dt / parts);
    for (const columns of [anchorSums, areas, this.counts, diffusion.innovations]) {
      for (const column of columns) column.fill(0);
    }
    // It arrives as zeros only for equity that reads it, and a plug-in may read it too.
    step.dividendJump.fill(0);
    let end = step.time;
    const report = (lane: number, jump: Jump): void => this.record(lane, end - jump.ago, jump);
    tracker.beginIntegrals(stride.dt / 2);
    for (let part = 0; part < parts; part++) {
      end = step.time + (part + 1) * stride.dt;
      const measure = this.sampling.measureAt(end - stride.dt / 2);
      diffusion.advance(stride, measure.push);
      this.clocks.advance(stride, measure, report);
      for (let i = 0; i < areas.length; i++) kernel.addScaled(anchorSums[i], 1, diffusion.anchors[i]);
      tracker.accumulate(part + 1 < parts ? stride.dt : stride.dt / 2);
    }
    for (const [i, f] of stride.areas.entries()) addAffine(kernel, areas[i], 1, f.with(0, parts * f[0]), anchorSums);
    tracker.finishIntegrals(step.dt, areas);
    this.publish();
    this.grow();
    if (twist) this.weigh(twist, this.weightTrend as Affine);
  }

  private strideOver(dt: number): Stride {
    const stride = this.strides.get(dt) ?? strideOf(this.economy.dynamics, dt);
    this.strides.set(dt, stride);
    return stride;
  }

  private record(lane: number, time: number, { type, outcome }: Jump): void {
    const { step, disasters, twist, onEvent } = this.setup;
    const { name, disaster } = this.economy.dynamics.jumps[type];
    if (disaster && disasters === 'off') return;
    if (twist) this.counts[type][lane] += 1;
    step.dividendJump[lane] += outcome.dividend;
    if (disaster) {
      recordDisaster(this.setup, lane, time, outcome.consumption);
    } else {
      step.logJump[lane] += outcome.consumption;
      onEvent?.(lane, time, name, 0 - Math.expm1(outcome.consumption));
    }
  }

  private publish(): void {
    const { step } = this.setup;
    for (const [i, { name }] of this.economy.states.entries()) step.after[name].set(this.diffusion.states[i]);
    this.tracker.values();
  }

  /** Given the states' path, consumption's shock is normal with the integrated variance: one draw covers the step. */
  private grow(): void {
    const { kernel, step } = this.setup;
    const { shock, trend, areas } = this;
    const { variance } = this.economy.growth;
    kernel.normal(this.normal);
    setAffine(kernel, shock, variance[0] * step.dt, variance, areas);
    kernel.sqrt(shock, shock);
    kernel.multiply(shock, shock, this.normal);
    kernel.combine(step.logGrowth, 0, 1, shock, 1, step.logJump);
    this.addIntegral(step.logGrowth, 1, trend);
  }

  /** Girsanov's theorem: log dP/dQ = ∫compensator − growth × the jumps in log consumption − states · Δx. */
  private weigh({ growth, states }: Twist, trend: Affine): void {
    const { kernel, step } = this.setup;
    kernel.scale(step.logWeight, 0, -growth, step.logJump);
    this.addIntegral(step.logWeight, 1, trend);
    for (const [i, { name }] of this.economy.states.entries()) {
      kernel.addScaled(step.logWeight, -states[i], step.after[name]);
      kernel.addScaled(step.logWeight, states[i], step.before[name]);
    }
    this.jumpSurprise.set(step.logJump);
    for (const [type, { boost, meanJump }] of this.sampling.measureAt(step.time).jumps.entries()) {
      const { intensity } = this.economy.dynamics.jumps[type];
      this.addIntegral(this.counts[type], -boost, intensity);
      this.addIntegral(this.jumpSurprise, -boost * meanJump, intensity);
    }
  }

  private addIntegral(out: Column, weight: number, f: Affine): void {
    addAffine(this.setup.kernel, out, weight, f.with(0, f[0] * this.setup.step.dt), this.areas);
  }
}
