import { BLOCK, type Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import type { Histories } from '../../src/paths/histories.js';
import { HORIZONS } from '../../src/scenario/result-names.js';
import type { Model } from '../../src/scenario/scenario.js';
import { Accumulator } from './accumulator.js';
import { type Axis, axisFor, quantileOf, rankValues } from './histogram.js';
import { batchesPerPath, type Layout } from './layout.js';
import { pathValues } from './summary.js';

/** Up to this many paths, each path's statistics are kept, and quantiles are exact. */
const MOST_EXACT_PATHS = 4096;
const CENTRE_PATHS = 31;
const FEWEST_AXIS_PATHS = 32;
/** The pilot runs on the calling thread, which must still hear an interrupt. */
const BUSY_MILLISECONDS = 100;
const REGRESSED = ['priceDividend', 'equityReturn', 'billReturn', 'consumptionGrowth'];

/** Fixes what the run measures, from a few of its own first paths. It depends on the scenario alone. */
export async function pilotLayout(
  model: Model,
  pilot: Histories,
  kernel: Kernel,
  lanes: number,
  signal?: AbortSignal,
): Promise<Layout> {
  const { simulation, observed = {} } = model.scenario;
  const { paths, years, seed } = simulation;
  const key = runKey(seed);

  // The median of an odd number of values is one of them, so a constant series is centred exactly.
  pilot.start(key, 0, CENTRE_PATHS);
  pilot.nextYear();
  const { names } = pilot;
  const series = names.map((name) => {
    const firstYears = rankValues(pilot.year[name].subarray(0, CENTRE_PATHS));
    // Adding zero turns −0, which JSON cannot carry, into 0.
    return { name, centre: firstYears.count > 0 ? quantileOf(firstYears, 0.5) + 0 : 0 };
  });
  const hasStates = model.economy.states.length > 0 || Object.keys(model.sdf.states ?? {}).length > 0;
  const regresses = hasStates && REGRESSED.every((name) => names.includes(name));
  const horizons = regresses ? HORIZONS.filter((horizon) => horizon < years) : [];
  const layout: Layout = { series, years, batches: batchesPerPath(paths, years), horizons, observed };
  if (paths <= MOST_EXACT_PATHS) return layout;

  const size = Math.min(BLOCK, Math.max(lanes, FEWEST_AXIS_PATHS));
  const accumulator = new Accumulator(kernel, layout, pilot);
  pilot.start(key, 0, size);
  accumulator.start(0, size);
  let rested = performance.now();
  for (let year = 0; year < years; year++) {
    pilot.nextYear();
    accumulator.addYear();
    if (performance.now() - rested < BUSY_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    rested = performance.now();
  }
  const summary = accumulator.take();
  const axes: Record<string, Axis> = {};
  for (const name of Object.keys(summary.values)) axes[name] = axisFor(pathValues(summary, name));
  return { ...layout, axes };
}
