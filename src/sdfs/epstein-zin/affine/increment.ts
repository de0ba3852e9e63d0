import type { Step } from '../../../economies/step.js';
import { affineFunction, type StateFunction } from '../../../state.js';
import type { Sdf } from '../../sdf.js';
import type { AffineDiscount } from './discount.js';

/** log M = ∫ trend dt − riskAversion Δlog C + Δlevel. */
export interface PathDiscount {
  readonly riskAversion: number;
  readonly trend: StateFunction;
  readonly level: StateFunction;
}

export function pathDiscount({ riskAversion, trend, exposure }: AffineDiscount): PathDiscount {
  return { riskAversion, trend: affineFunction(trend), level: affineFunction([0, ...exposure]) };
}

function recursiveIncrement(step: Step, out: Float64Array, riskAversion: number): void {
  const { size, logGrowth } = step;
  const trend = step.integral.sdfTrend;
  const before = step.before.sdfLevel;
  const after = step.after.sdfLevel;
  for (let i = 0; i < size; i++) out[i] = trend[i] - riskAversion * logGrowth[i] + after[i] - before[i];
}

export function alongPaths({ riskAversion, trend, level }: PathDiscount): Sdf {
  return {
    anyStep: true,
    tracks: { values: { sdfLevel: level }, integrals: { sdfTrend: trend } },
    logIncrement: (step, out) => recursiveIncrement(step, out, riskAversion),
  };
}
