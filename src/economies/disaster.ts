import type { SimulatorSetup } from './economy.js';

/**
 * Counts a disaster on one path, adds it to `step.logJump`, draws the bill's default and tells the listener.
 * The simulator still has to add `logJump` to `step.logGrowth`.
 */
export function recordDisaster(setup: SimulatorSetup, lane: number, time: number, logJump: number): void {
  const { kernel, step, bill, onEvent } = setup;
  step.disasters[lane] += 1;
  step.logJump[lane] += logJump;
  onEvent?.(lane, time, 'disaster', -Math.expm1(logJump));
  // Drawn even when its outcome is certain, so that a path's consumption does not depend on the bill.
  if (kernel.uniformAt(lane) >= bill.defaultProbability) return;
  const loss = -bill.lossShare * Math.expm1(logJump);
  step.logRecovery[lane] += bill.lossShare === 1 ? logJump : Math.log1p(-loss);
  onEvent?.(lane, time, 'default', loss);
}

/** Each jump is simulated as an event of its own, so the number a year has to be bounded. */
export const MAX_INTENSITY = 1000;
