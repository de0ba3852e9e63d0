import type { Economy } from '../economies/economy.js';
import type { Column, Kernel } from '../kernel/kernel.js';
import type { DiscountedPaths } from './discounted.js';

/** Sums discounted dividends. They come at each year's end, or else continuously, which the trapezoid rule sums. */
export class DividendStream {
  /** Since time 0. */
  readonly total: Column;
  /** The discounted dividend at the last step's end. */
  readonly latest: Column;

  constructor(
    private readonly kernel: Kernel,
    private readonly paths: DiscountedPaths,
    private readonly time: Economy['time'],
  ) {
    this.total = kernel.column();
    this.latest = kernel.column();
  }

  start(): void {
    this.total.fill(0);
    this.latest.fill(1);
  }

  advance(dt: number): void {
    const { kernel, total, latest } = this;
    const early = this.time === 'yearly' ? 0 : dt / 2;
    kernel.addScaled(total, early, latest);
    this.paths.value(latest, 'strip');
    kernel.addScaled(total, dt - early, latest);
  }
}
