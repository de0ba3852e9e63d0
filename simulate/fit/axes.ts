import type { Twist } from '../../src/economies/economy.js';
import { NoSolution } from '../../src/errors.js';
import { BLOCK, Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import { DiscountedPaths, stepsPerYear } from '../../src/paths/discounted.js';
import { burnInYears } from '../../src/paths/histories.js';
import { Paths, stateNames } from '../../src/paths/paths.js';
import { typicalState } from '../../src/paths/returns.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';
import { type Axis, gridSize } from './grid.js';

const PILOT_YEARS = 200;
/** On one axis, and on each of two. Odd, so that every other node makes a coarser grid, which measures the error. */
const NODES = [41, 13];
/** A path on which the discounted dividend has fallen below this no longer matters to the price. */
const NEGLIGIBLE = 0.002;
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

/** The lowest and highest value of each state under the law that prices dividends, which may roam far more widely. */
function pricedRanges(model: Model, twist: Twist): [number, number][] {
  const kernel = new Kernel();
  const paths = new DiscountedPaths(model, kernel, 'strip', { twist });
  const value = kernel.column().fill(1);
  const start = typicalState(model);
  const ranges = start.map((x): [number, number] => [x, x]);
  paths.start(runKey(model.scenario.simulation.seed, 'reach'), 0, BLOCK, start);
  for (let year = 1; year <= PILOT_YEARS && value.some((worth) => worth > NEGLIGIBLE); year++) {
    paths.advanceTo(year);
    paths.value(value);
    for (const [i, name] of stateNames(model).entries()) {
      const live = paths.paths.step.after[name].filter((_, lane) => value[lane] > NEGLIGIBLE);
      ranges[i] = [Math.min(ranges[i][0], ...live), Math.max(ranges[i][1], ...live)];
    }
  }
  return ranges;
}

/** A grid over the states that move. `twist` is the one for dividends. Throws NoSolution if there are too many. */
export function layOut(model: Model, twist: Twist): Layout {
  const values = pilot(model);
  const labels = (state: number): readonly string[] | undefined => model.economy.states[state]?.labels;
  const moving = values
    .map((visited, state) => ({ state, sorted: visited.toSorted() }))
    .filter(({ state, sorted }) => labels(state) || sorted[sorted.length - 1] - sorted[0] > 1e-9 * Math.abs(sorted[0]));
  if (moving.length > 2) {
    throw new NoSolution(`the SDF has no closed form, and prices are fitted on up to two states, not ${moving.length}`);
  }
  const ranges = pricedRanges(model, twist);
  const axes = moving.map(({ state, sorted }): Axis => {
    const kinds = labels(state)?.length;
    if (kinds) return { state, count: kinds, low: 0, high: kinds - 1 };
    const quantile = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
    const [low, high] = [Math.min(quantile(0), ranges[state][0]), Math.max(quantile(1), ranges[state][1])];
    const scale = Math.max((quantile(0.9) - quantile(0.1)) / 2, (quantile(1) - quantile(0)) / 50);
    return { state, count: NODES[moving.length - 1], low, high, stretch: { centre: quantile(0.5), scale } };
  });
  if (gridSize(axes) > MAX_POINTS) {
    throw new NoSolution(`the SDF has no closed form, and prices are fitted at up to ${MAX_POINTS} points`);
  }
  const stride = Math.floor((PILOT_YEARS * BLOCK) / VISITS) - 1;
  return { axes, visits: Array.from({ length: VISITS }, (_, i) => values.map((visited) => visited[i * stride])) };
}
