import { levenbergMarquardt } from './levenberg-marquardt.js';
import { nelderMead } from './nelder-mead.js';
import {
  type Axis,
  better,
  byLoss,
  isSolved,
  type Objective,
  type ObjectiveOptions,
  objective,
  type Residuals,
  type Trial,
} from './objective.js';
import { gridSize, gridValue, spreadPoint, startOf } from './points.js';

export interface SearchOptions extends ObjectiveOptions {
  /** Hears the share of the search that is done. An exact fit ends it early. */
  readonly onProgress?: (done: number) => void;
}

/** How hard a search tries. Points and simplex steps are for each parameter. */
interface Effort {
  readonly points: number;
  readonly starts: number;
  readonly newtonSteps: number;
  readonly simplexSteps: number;
  /** A loss that is a root as nearly as the residuals can tell, and one at which Newton's steps stop. */
  readonly exact: number;
  readonly enough: number;
}

const THOROUGH: Effort = {
  points: 100,
  starts: 5,
  newtonSteps: 60,
  simplexSteps: 100,
  exact: 1e-18,
  enough: 1e-28,
};
/** For simulated residuals, and at each point of a grid. */
const SPARING = { points: 6, starts: 1, newtonSteps: 12, simplexSteps: 10 };
/** How many times more points are tried while none has a solution. */
const PERSISTENCE = 20;

/**
 * The point within the bounds with the least sum of squared residuals. Its loss is infinite if none has a solution.
 * Axes with a step are searched exhaustively, and the others at each point of that grid. No random number is drawn.
 */
export async function search(residuals: Residuals, axes: readonly Axis[], options: SearchOptions = {}): Promise<Trial> {
  const isGrid = axes.some(({ step }) => step !== undefined);
  const effort: Effort = {
    ...THOROUGH,
    ...((isGrid || options.simulated) && SPARING),
    ...(options.simulated && { exact: 1e-8, enough: 1e-10 }),
  };
  return isGrid
    ? searchGrid(residuals, axes, effort, options)
    : searchFreely(objective(residuals, axes, options), effort, options.onProgress);
}

async function searchGrid(
  residuals: Residuals,
  axes: readonly Axis[],
  effort: Effort,
  options: SearchOptions,
): Promise<Trial> {
  const sizes = axes.map(gridSize);
  const count = sizes.reduce((product, size) => product * size, 1);
  const free = axes.flatMap(({ step }, i) => (step === undefined ? i : []));
  let best: Trial = { point: startOf(axes), residuals: [], loss: Infinity };
  for (let n = 0; n < count; n++) {
    let stride = count;
    const node = axes.map((axis, i) => {
      stride /= sizes[i];
      return gridValue(axis, Math.floor(n / stride) % sizes[i]);
    });
    const whole = (part: readonly number[]): number[] => node.map((x, i) => part[free.indexOf(i)] ?? x);
    const freeAxes = free.map((i) => ({ ...axes[i], start: best.point[i] }));
    const goal = objective((part) => residuals(whole(part)), freeAxes, options);
    const found = free.length === 0 ? await goal.at([]) : await searchFreely(goal, effort);
    best = better(best, { ...found, point: whole(found.point) });
    options.onProgress?.((n + 1) / count);
  }
  return best;
}

/** Newton's steps from the start, then from the best of many points. Failing a root, simplices refine the best ends. */
async function searchFreely(goal: Objective, effort: Effort, onProgress?: (done: number) => void): Promise<Trial> {
  const descend = (from: Trial): Promise<Trial> =>
    levenbergMarquardt(goal, from, { steps: effort.newtonSteps, enough: effort.enough, leastGain: goal.resolution });
  const ends = [await descend(await goal.at(startOf(goal.axes)))];
  if (ends[0].loss <= effort.exact) return ends[0];

  const points = await scan(goal, effort.points * goal.axes.length, (done) => onProgress?.(0.3 * done));
  for (const [i, start] of distinct(points, goal.axes, effort.starts).entries()) {
    const end = await descend(start);
    if (end.loss <= effort.exact) return end;
    ends.push(end);
    onProgress?.(0.3 + (0.3 * (i + 1)) / effort.starts);
  }

  const finalists = distinct(ends.filter(isSolved), goal.axes, Math.ceil(effort.starts / 2));
  if (finalists.length === 0) return ends[0];
  const steps = effort.simplexSteps * goal.axes.length;
  let best = finalists[0];
  for (const [i, end] of finalists.entries()) {
    best = better(best, await nelderMead(goal, end, { size: 0.2, tolerance: 0.003, steps }));
    onProgress?.(0.6 + (0.2 * (i + 1)) / finalists.length);
  }
  best = await nelderMead(goal, best, { size: 0.01, tolerance: goal.resolution ** 1.5, steps });
  return snappedToBounds(goal, await descend(best));
}

/** Points across the bounds that have a solution. */
async function scan(goal: Objective, count: number, onProgress: (done: number) => void): Promise<Trial[]> {
  const solved: Trial[] = [];
  for (let n = 0; n < count || (solved.length === 0 && n < PERSISTENCE * count); n++) {
    const trial = await goal.at(spreadPoint(goal.axes, n));
    if (isSolved(trial)) solved.push(trial);
    onProgress(Math.min(1, (n + 1) / count));
  }
  return solved;
}

/** The best few trials, passing over any that lies beside a better one and would end where it does. */
function distinct(trials: readonly Trial[], axes: readonly Axis[], count: number): Trial[] {
  const isNear = (first: Trial, second: Trial): boolean =>
    axes.every(({ low, high }, i) => Math.abs(first.point[i] - second.point[i]) < 0.02 * (high - low));
  const chosen: Trial[] = [];
  for (const trial of trials.toSorted(byLoss)) {
    if (chosen.length < count && !chosen.some((other) => isNear(trial, other))) chosen.push(trial);
  }
  return chosen;
}

/** A simplex may stop a rounding error short of a bound, and the parameter would not be reported as being at it. */
async function snappedToBounds(goal: Objective, trial: Trial): Promise<Trial> {
  const point = goal.axes.map(
    ({ low, high }, i) =>
      [low, high].find((bound) => Math.abs(trial.point[i] - bound) < 1e-7 * (high - low)) ?? trial.point[i],
  );
  if (point.every((x, i) => x === trial.point[i])) return trial;
  const snapped = await goal.at(point);
  return snapped.loss <= trial.loss * (1 + 1e-9) ? snapped : trial;
}
