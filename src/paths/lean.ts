import type { Economy } from '../economies/economy.js';
import type { Step } from '../economies/step.js';
import type { Column, Kernel } from '../kernel/kernel.js';
import { isConstant } from '../state.js';

/** Whether consumption's Gaussian shock can be shifted after the economy has drawn it. */
export function canLean({ growth }: Economy): boolean {
  return growth.isolated === true && isConstant(growth.drift) && isConstant(growth.variance) && growth.variance[0] > 0;
}

/**
 * Draws consumption's Gaussian shock under the law that the discounted claim weights, path by path. With a the slope of
 * the log claim in the shock and v its variance, the shock ε gains av, and log dP/dQ = −aε − a²v/2. The slope comes
 * from calling the SDF one standard deviation to each side, so it does not depend on ε, and the weight is exact.
 */
export class Lean {
  private readonly shock: Column;
  private readonly slope: Column;

  constructor(
    private readonly kernel: Kernel,
    private readonly economy: Economy,
    private readonly payoffSlope: number,
  ) {
    this.shock = kernel.column();
    this.slope = kernel.column();
  }

  /** `discount` calls the SDF on the step as it stands, into `logSdf`. */
  apply(step: Step, logSdf: Column, discount: () => void): void {
    const { kernel, shock, slope } = this;
    const { logGrowth, logJump, logWeight } = step;
    const variance = this.economy.growth.variance[0] * step.dt;
    const trend = this.economy.growth.drift[0] * step.dt - variance / 2;
    const spread = Math.sqrt(variance);
    kernel.combine(shock, -trend, 1, logGrowth, -1, logJump);
    slope.fill(this.payoffSlope);
    for (const side of [1, -1]) {
      kernel.scale(logGrowth, trend + side * spread, 1, logJump);
      discount();
      kernel.addScaled(slope, side / (2 * spread), logSdf);
    }
    kernel.combine(logGrowth, trend, 1, logJump, 1, shock);
    kernel.addScaled(logGrowth, variance, slope);
    kernel.addScaled(shock, variance / 2, slope);
    kernel.multiply(shock, shock, slope);
    kernel.addScaled(logWeight, -1, shock);
  }
}
