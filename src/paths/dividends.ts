import type { Equity } from '../assets/equity.js';
import type { Economy } from '../economies/economy.js';
import type { Step } from '../economies/step.js';
import type { Column, Kernel } from '../kernel/kernel.js';
import { type Affine, affineFunction, combineAffine, isConstant, type StateFunction } from '../state.js';
import { INTERNAL } from './columns.js';

/** How a step of consumption becomes a step of log dividends. */
export interface DividendRule {
  readonly integrals: Readonly<Record<string, StateFunction>>;
  /** The normal draws behind the part of dividends that consumption does not explain, if there is one. */
  readonly ownShock?: Column;
  apply(step: Step, out: Column): void;
}

const TREND = `${INTERNAL}dividend trend`;
const CONSUMPTION_TREND = `${INTERNAL}consumption trend`;
const VARIANCE = `${INTERNAL}consumption variance`;
const COVARIANCE = `${INTERNAL}covariance`;

function logTrend(drift: Affine, variance: Affine): Affine {
  return combineAffine([1, drift], [-0.5, variance]);
}

/** Between jumps, Δlog D = leverage × Δlog C + a trend + a shock of its own. */
function constantLeverage(kernel: Kernel, equity: Equity, leverage: number, { growth }: Economy): DividendRule {
  const variance = equity.variance.affine as Affine;
  const trend = combineAffine(
    [1, logTrend(equity.drift, variance)],
    [-leverage, logTrend(growth.drift, growth.variance)],
  );
  const ownVariance = variance[0] - leverage * leverage * growth.variance[0];
  const ownShock = ownVariance > 1e-12 * variance[0] ? kernel.column() : undefined;
  const moves = !isConstant(trend);
  // For D = C^leverage the trend is zero but for rounding, which would spoil an exact multiple.
  const constantTrend = moves || Math.abs(trend[0]) < 1e-15 ? 0 : trend[0];
  return {
    integrals: moves ? { [TREND]: affineFunction(trend) } : {},
    ownShock,
    apply(step, out) {
      const extraExposure = (equity.jumpExposure ?? 0) - leverage;
      kernel.combine(out, constantTrend * step.dt, leverage, step.logGrowth, extraExposure, step.logJump);
      if (equity.jumpExposure === undefined) kernel.addScaled(out, 1, step.dividendJump);
      if (moves) kernel.addScaled(out, 1, step.integral[TREND]);
      if (ownShock) {
        kernel.normal(ownShock);
        kernel.addScaled(out, Math.sqrt(ownVariance * step.dt), ownShock);
      }
    },
  };
}

/** Holds the leverage at ∫covariance / ∫variance over a step, which keeps the drift and the covariance exact. */
function movingLeverageStep(step: Step, out: Column): void {
  const { size, logGrowth, logJump, dividendJump } = step;
  const { [TREND]: drift, [CONSUMPTION_TREND]: trend, [VARIANCE]: variance, [COVARIANCE]: covariance } = step.integral;
  for (let i = 0; i < size; i++) {
    const shock = logGrowth[i] - logJump[i] - trend[i];
    out[i] = drift[i] + (covariance[i] / variance[i]) * (shock - covariance[i] / 2) + dividendJump[i];
  }
}

export function dividendRule(kernel: Kernel, equity: Equity, economy: Economy): DividendRule {
  if (equity.leverage !== undefined) return constantLeverage(kernel, equity, equity.leverage, economy);
  const { drift, variance } = economy.growth;
  return {
    integrals: {
      [TREND]: affineFunction(equity.drift),
      [CONSUMPTION_TREND]: affineFunction(logTrend(drift, variance)),
      [VARIANCE]: affineFunction(variance),
      [COVARIANCE]: affineFunction(equity.covariance),
    },
    apply: movingLeverageStep,
  };
}
