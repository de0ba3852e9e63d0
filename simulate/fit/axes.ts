import { NoSolution } from '../../src/errors.js';
import { BLOCK, Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import { normalCdf } from '../../src/numerics/normal.js';
import { stepsPerYear } from '../../src/paths/discounted.js';
import { burnInYears } from '../../src/paths/histories.js';
import { Paths, stateNames } from '../../src/paths/paths.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';
import { type Axis, gridSize } from './grid.js';

const PILOT_YEARS = 200;
/** Odd, so that every other inner node makes a coarser grid, which measures the error. */
const NODES = [21, 11];
const MAX_POINTS = 400;
/** The pilot's visits that weight the errors. */
const VISITS = 512;

export interface Layout {
  readonly axes: readonly Axis[];
  /** Draws from the stationary law. */
  readonly visits: readonly State[];
}

/** Each state's values at the end of every year of a block of long paths. */
function pilot(model: Model): Float64Array[] {
  const names = stateNames(model);
  const values = names.map(() => new Float64Array(PILOT_YEARS * BLOCK));
  const paths = new Paths(model, new Kernel());
  const steps = stepsPerYear(model);
  paths.start(runKey(model.scenario.simulation.seed, 'grid'), 0, BLOCK);
  for (let year = -burnInYears(model); year < PILOT_YEARS; year++) {
    for (let step = 0; step < steps; step++) paths.advance(1 / steps);
    if (year >= 0) for (const [i, name] of names.entries()) values[i].set(paths.step.after[name], year * BLOCK);
  }
  return values;
}

/** From the lowest value to the highest, crowding where the state spends its time: part quantiles, part even. */
function spreadNodes(sorted: Float64Array, count: number): number[] {
  const last = sorted.length - 1;
  return Array.from({ length: count }, (_, i) => {
    const share = i / (count - 1);
    const quantile = sorted[Math.round(last * normalCdf(4.5 * (2 * share - 1)))];
    return 0.7 * quantile + 0.3 * (sorted[0] + share * (sorted[last] - sorted[0]));
  });
}

/** A grid over the states that move. Throws NoSolution if there are too many. */
export function layOut(model: Model): Layout {
  const values = pilot(model);
  const labels = (state: number): readonly string[] | undefined => model.economy.states[state]?.labels;
  const moving = values
    .map((visited, state) => ({ state, sorted: visited.toSorted() }))
    .filter(({ state, sorted }) => labels(state) || sorted[sorted.length - 1] - sorted[0] > 1e-9 * Math.abs(sorted[0]));
  if (moving.length > 2) {
    throw new NoSolution(`the SDF has no closed form, and prices are fitted on up to two states, not ${moving.length}`);
  }
  const axes = moving.map(({ state, sorted }): Axis => {
    const nodes = labels(state)?.map((_, i) => i) ?? spreadNodes(sorted, NODES[moving.length - 1]);
    return { state, nodes, discrete: labels(state) !== undefined };
  });
  if (gridSize(axes) > MAX_POINTS) {
    throw new NoSolution(`the SDF has no closed form, and prices are fitted at up to ${MAX_POINTS} points`);
  }
  const stride = Math.floor((PILOT_YEARS * BLOCK) / VISITS) - 1;
  return { axes, visits: Array.from({ length: VISITS }, (_, i) => values.map((visited) => visited[i * stride])) };
}
