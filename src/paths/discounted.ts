import type { Column, Kernel } from '../kernel/kernel.js';
import type { Key } from '../kernel/key.js';
import { stepCount } from '../numerics/stable.js';
import type { Model } from '../scenario/scenario.js';
import type { State } from '../state.js';
import { type PathOptions, Paths } from './paths.js';

/** What a set of paths is drawn to price: a sure payment, or a dividend. */
export type Claim = 'bond' | 'strip';

interface Control {
  readonly surprise: Column;
  /** The sum of the surprises since the last flush. */
  readonly pending: Column;
  readonly level: Column;
  readonly timed: Column;
}

/**
 * Paths from one state that carry their discount factor, weighted for importance sampling, and their dividends.
 * Under a twist, neighbouring lanes are antithetic, and the paths carry control variates.
 */
export class DiscountedPaths {
  readonly paths: Paths;
  /** log (M × dP/dQ), and log dividends, since time 0. */
  readonly logDiscount: Column;
  readonly logDividend: Column;
  /**
   * Martingales with mean zero, valid at the end of each `advanceTo`: Σ V × surprise and Σ V × time × surprise, where V
   * is the discounted claim as it last stood. They mimic a hedge of the claim, and use no closed form.
   */
  readonly controls: readonly Column[];
  time = 0;
  private readonly parts: readonly Control[];
  private readonly stake: Column;
  private readonly stepsPerYear: number;
  private staked = 0;

  constructor(
    model: Model,
    private readonly kernel: Kernel,
    private readonly claim: Claim,
    private readonly options: Pick<PathOptions, 'twist' | 'tracked' | 'onEvent'> = {},
  ) {
    this.paths = new Paths(model, kernel, options);
    this.logDiscount = kernel.column();
    this.logDividend = kernel.column();
    this.stake = kernel.column();
    this.stepsPerYear = stepsPerYear(model);
    this.parts = this.paths.surprises.map((surprise) => ({
      surprise,
      pending: kernel.column(),
      level: kernel.column(),
      timed: kernel.column(),
    }));
    this.controls = this.parts.flatMap(({ level, timed }) => [level, timed]);
  }

  start(key: Key, firstPath: number, size: number, state: State): void {
    this.paths.start(key, firstPath, size, { state, antithetic: this.options.twist !== undefined });
    for (const column of [this.logDiscount, this.logDividend, ...this.controls]) column.fill(0);
    this.stake.fill(1);
    this.time = 0;
    this.staked = 0;
  }

  /** Takes equal steps that end on the date. */
  advanceTo(date: number, afterStep?: (dt: number) => void): void {
    const { kernel, paths } = this;
    const from = this.time;
    const steps = stepCount(date - from, this.stepsPerYear);
    const dt = (date - from) / steps;
    for (let i = 1; i <= steps; i++) {
      paths.advance(dt, this.time);
      this.time = i === steps ? date : from + i * dt;
      kernel.addScaled(this.logDiscount, 1, paths.logSdf);
      kernel.addScaled(this.logDividend, 1, paths.logDividend);
      if (this.options.twist) {
        kernel.addScaled(this.logDiscount, 1, paths.step.logWeight);
        for (const { pending, surprise } of this.parts) kernel.addScaled(pending, 1, surprise);
        if (i === steps || i % this.stepsPerYear === 0) this.flush();
      }
      afterStep?.(dt);
    }
  }

  /** Writes the discounted payment of a claim that matures now. */
  value(out: Column, claim = this.claim): void {
    this.logValue(out, claim);
    this.kernel.exp(out, out);
  }

  logValue(out: Column, claim = this.claim): void {
    this.kernel.combine(out, 0, 1, this.logDiscount, claim === 'strip' ? 1 : 0, this.logDividend);
  }

  /** The stake is renewed once a year, since that costs an exponential. */
  private flush(): void {
    const { kernel } = this;
    for (const { pending, level, timed } of this.parts) {
      kernel.multiply(pending, pending, this.stake);
      kernel.addScaled(level, 1, pending);
      kernel.addScaled(timed, this.staked, pending);
      pending.fill(0);
    }
    this.value(this.stake);
    this.staked = this.time;
  }
}

export function stepsPerYear({ economy, scenario }: Model): number {
  return economy.time === 'yearly' ? 1 : scenario.simulation.stepsPerYear;
}
