import { recordDisaster } from '../disaster.js';
import type { Simulator, SimulatorSetup } from '../economy.js';
import { hazardOf, jumpCumulant, NO_DISASTERS, tiltedProbability } from '../yearly/disasters.js';
import type { IidGrowth } from './economy.js';

/** One normal a year. Each path's exponential clock runs down by the hazard, and a disaster strikes when it runs out. */
export function iidSimulator(growth: IidGrowth, setup: SimulatorSetup): Simulator {
  const { kernel, step, twist } = setup;
  const disasters = setup.disasters === 'drawn' ? growth.disasters : NO_DISASTERS;
  const tilt = twist?.growth ?? 0;
  const logNormaliser = jumpCumulant(disasters, tilt, 'the weight on disasters');
  const probability = tiltedProbability(disasters, tilt);
  const hazard = hazardOf(probability);
  const drawJump = disasters.sizes.sampler(tilt);
  const meanJump = probability * disasters.sizes.centralMoments(tilt)[0];
  const constants = Object.entries(setup.tracked.values).map(([name, f]) => ({ name, value: f([]) }));

  const [shock, clock, zero, countSurprise, jumpSurprise] = Array.from({ length: 5 }, () => kernel.column());
  const struck = kernel.laneList();

  function strike(): void {
    kernel.scale(clock, -hazard, 1, clock);
    const count = kernel.below(struck, clock, zero);
    for (let k = 0; k < count; k++) {
      const lane = struck[k];
      const logJump = drawJump(kernel.uniformAt(lane));
      step.logGrowth[lane] += logJump;
      recordDisaster(setup, lane, step.time + 1, logJump);
      clock[lane] = kernel.exponentialAt(lane);
    }
  }

  // With one size, the jump's surprise is a multiple of the count's.
  const rareSurprises = disasters.sizes.outcomes.length > 1 ? [countSurprise, jumpSurprise] : [countSurprise];
  return {
    surprises: twist && [...(growth.volatility > 0 ? [shock] : []), ...(probability > 0 ? rareSurprises : [])],
    start(): void {
      kernel.exponential(clock);
      for (const { name, value } of constants) step.after[name].fill(value);
    },
    advance(): void {
      kernel.normal(shock);
      kernel.scale(step.logGrowth, growth.meanLogGrowth, growth.volatility, shock);
      if (probability > 0) strike();
      if (!twist) return;
      kernel.scale(step.logWeight, logNormaliser, -tilt, step.logJump);
      kernel.scale(countSurprise, -probability, 1, step.disasters);
      kernel.scale(jumpSurprise, -meanJump, 1, step.logJump);
    },
  };
}
