import { dot, solveLinear, squareMatrix } from '../../src/numerics/linear.js';
import { isSolved, nudged, type Objective, scaleOf, slopes, type Trial } from './objective.js';

/** When the steps end: after so many, at a loss that is low enough, or once one takes less than a share off the loss. */
export interface Stopping {
  readonly steps: number;
  readonly enough: number;
  readonly leastGain: number;
}

const DAMPING = { first: 1e-4, least: 1e-12, most: 1e4 };

/**
 * Damped Gauss-Newton steps within bounds (Marquardt 1963), to the least sum of squares. Near a root it
 * is Newton's method. A step into a region with no solution fails like any other, and a shorter one follows.
 */
export async function levenbergMarquardt(
  goal: Objective,
  start: Trial,
  { steps, enough, leastGain }: Stopping,
): Promise<Trial> {
  let best = start;
  let damping = DAMPING.first;
  for (let step = 0; step < steps && best.loss > enough && isSolved(best); step++) {
    const stepFrom = linearised(goal, best, await jacobian(goal, best));
    if (!stepFrom) break;
    let next = await goal.at(stepFrom(damping));
    while (next.loss >= best.loss) {
      damping = Math.max(10 * damping, 1e-6);
      if (damping > DAMPING.most) return best;
      next = await goal.at(stepFrom(damping));
    }
    const stalled = next.loss > (1 - leastGain) * best.loss;
    best = next;
    if (stalled) break;
    damping = Math.max(damping / 100, DAMPING.least);
  }
  return best;
}

/** A column for each parameter, by a forward difference, or a backward one at a bound or at the edge of existence. */
async function jacobian(goal: Objective, trial: Trial): Promise<Float64Array[]> {
  const columns: Float64Array[] = [];
  for (const [i, axis] of goal.axes.entries()) {
    const move = goal.resolution * scaleOf(axis, trial.point[i]);
    let other = trial.point[i] + move <= axis.high ? await nudged(goal, trial, i, move) : undefined;
    if (!other || !isSolved(other)) other = await nudged(goal, trial, i, -move);
    columns.push(Float64Array.from(slopes(trial, isSolved(other) ? other : trial, i)));
  }
  return columns;
}

/** The next point, by damping. It holds still a parameter that has no effect, or that presses on its bound. */
function linearised(
  { axes }: Objective,
  { point, residuals }: Trial,
  columns: readonly Float64Array[],
): ((damping: number) => number[]) | undefined {
  const moving = columns.flatMap((column, axis) => {
    const length = Math.sqrt(dot(column, column));
    const descent = -dot(column, Float64Array.from(residuals)) / length;
    const pressing = point[axis] === (descent < 0 ? axes[axis].low : axes[axis].high);
    const isFelt = Number.isFinite(length) && length * scaleOf(axes[axis], point[axis]) > 1e-9;
    return isFelt && !pressing ? { axis, length, descent, unit: column.map((slope) => slope / length) } : [];
  });
  if (moving.length === 0) return undefined;
  return (damping) => {
    const normal = squareMatrix(moving.length, (i, j) => (i === j ? 1 + damping : dot(moving[i].unit, moving[j].unit)));
    const moves = solveLinear(
      normal,
      Float64Array.from(moving, ({ descent }) => descent),
    );
    const next = [...point];
    for (const [i, { axis, length }] of moving.entries()) next[axis] += moves[i] / length;
    return next;
  };
}
