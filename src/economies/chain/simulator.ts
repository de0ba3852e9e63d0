import type { Column, Kernel } from '../../kernel/kernel.js';
import { recordDisaster } from '../disaster.js';
import type { Simulator, SimulatorSetup } from '../economy.js';
import { hazardOf } from '../yearly/disasters.js';
import { stateDraw } from './draw.js';
import type { Chain } from './economy.js';
import { initialLaw, rowsDrawn } from './samples.js';
import { meanLogGrowth, tiltRow } from './tilt.js';

/** out = table[state]. */
function gather(kernel: Kernel, out: Column, table: Column, state: Column): void {
  kernel.routines.gather(out.byteOffset, table.byteOffset, state.byteOffset);
}

/** out = x − table[state]. */
function subtractAt(kernel: Kernel, out: Column, x: Column, table: Column, state: Column): void {
  kernel.routines.subtractGathered(out.byteOffset, x.byteOffset, table.byteOffset, state.byteOffset);
}

/**
 * One uniform a year picks the next normal state. Each path's exponential clock runs down by its state's hazard, and
 * when it runs out a disaster takes that state's place.
 */
export function chainSimulator(chain: Chain, setup: SimulatorSetup): Simulator {
  const { kernel, step, twist, onEvent } = setup;
  const tilt = twist?.growth ?? 0;
  const rows = rowsDrawn(chain, setup.disasters).map((row) => tiltRow(chain, row, tilt));
  const byState = (f: (row: (typeof rows)[number], i: number) => number): Column => {
    const table = kernel.column(rows.length);
    table.set(rows.map(f));
    return table;
  };
  const disasterState = chain.logGrowth.length;
  const canStrike = rows.some((row) => row.disaster > 0);
  const drawNext = stateDraw(
    kernel,
    rows.map((row) => row.next),
  );
  const drawStart = stateDraw(kernel, [initialLaw(chain, setup.disasters)]);
  const drawJump = chain.disasters.sizes.sampler(tilt);
  const logGrowth = byState((_, i) => chain.logGrowth[i] ?? 0);
  const hazards = byState((row) => hazardOf(row.disaster));
  const chances = byState((row) => row.disaster);
  const meanGrowth = byState((row) => meanLogGrowth(chain, row, tilt));
  const logNormalisers = byState((row) => row.logNormaliser);
  const tracked = Object.entries(setup.tracked.values).map(([name, f]) => ({
    column: step.after[name],
    table: byState((_, i) => f([i])),
  }));

  const [uniform, clock, zero, lastNormal, growthSurprise, countSurprise] = Array.from({ length: 6 }, () =>
    kernel.column(),
  );
  lastNormal.fill(disasterState - 1);
  const lanes = kernel.laneList();

  function strike(before: Column, after: Column): void {
    subtractAt(kernel, clock, clock, hazards, before);
    const count = kernel.below(lanes, clock, zero);
    for (let k = 0; k < count; k++) {
      const lane = lanes[k];
      const logJump = drawJump(kernel.uniformAt(lane));
      after[lane] = disasterState;
      step.logGrowth[lane] = logJump;
      recordDisaster(setup, lane, step.time + 1, logJump);
      clock[lane] = kernel.exponentialAt(lane);
    }
  }

  function markRecoveries(before: Column): void {
    const count = kernel.below(lanes, lastNormal, before);
    for (let k = 0; k < count; k++) step.inDisaster[lanes[k]] = 1;
  }

  function track(): void {
    for (const { column, table } of tracked) gather(kernel, column, table, step.after.state);
  }

  function weigh(before: Column): void {
    gather(kernel, step.logWeight, logNormalisers, before);
    kernel.addScaled(step.logWeight, -tilt, step.logGrowth);
    subtractAt(kernel, growthSurprise, step.logGrowth, meanGrowth, before);
    subtractAt(kernel, countSurprise, step.disasters, chances, before);
  }

  return {
    surprises: twist && (canStrike ? [growthSurprise, countSurprise] : [growthSurprise]),
    start(state): void {
      kernel.uniform(uniform);
      kernel.exponential(clock);
      if (state) step.after.state.fill(state[0]);
      else drawStart(uniform, zero, step.after.state);
      track();
    },
    advance(): void {
      const before = step.before.state;
      const after = step.after.state;
      kernel.uniform(uniform);
      drawNext(uniform, before, after);
      gather(kernel, step.logGrowth, logGrowth, after);
      if (canStrike) strike(before, after);
      if (rows.length > disasterState) markRecoveries(before);
      track();
      if (twist) weigh(before);
      if (!onEvent) return;
      for (let lane = 0; lane < step.size; lane++) {
        if (after[lane] !== before[lane]) onEvent(lane, step.time + 1, 'state-change', after[lane]);
      }
    },
  };
}
