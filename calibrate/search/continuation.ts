import { levenbergMarquardt, type Stopping } from './levenberg-marquardt.js';
import type { Objective } from './objective.js';

/** Residuals of 1e-10 place the end of the range to some eight digits. Near a root, every step at least halves the loss. */
const ROOT: Stopping = { steps: 12, enough: 1e-20, leastGain: 0.5 };
const PRECISION = 4e-9;
const FARTHEST = 1e6;

/**
 * How far a fixed parameter can move from `value`, in one direction, while the free ones still find a root within their
 * bounds. Each root is sought on the line through the last two, with steps that double until one fails and halve after that.
 * Undefined if no end is met.
 */
export async function lastRoot(
  goalAt: (value: number) => Objective,
  value: number,
  root: readonly number[],
  direction: 1 | -1,
): Promise<number | undefined> {
  const scale = Math.max(Math.abs(value), 0.1);
  let [reached, point, step] = [value, root, 0.05 * scale];
  let drift = root.map(() => 0);
  let successes = 0;
  let hasFailed = false;
  while (step > PRECISION * Math.max(scale, Math.abs(reached))) {
    if (Math.abs(reached) > FARTHEST * scale) return undefined;
    const next = reached + direction * step;
    const goal = goalAt(next);
    const guess = await goal.at(point.map((x, i) => x + drift[i] * step));
    const found = await levenbergMarquardt(goal, guess, ROOT);
    if (found.loss <= ROOT.enough) {
      drift = point.map((x, i) => (found.point[i] - x) / step);
      [reached, point] = [next, found.point];
      // Successes in a row show that the last failure was one of too long a step, and not the end.
      if (!hasFailed || ++successes > 2) step *= 2;
    } else {
      [hasFailed, successes] = [true, 0];
      step /= 2;
    }
  }
  return Number(reached.toFixed(Math.max(0, 7 - Math.ceil(Math.log10(Math.max(scale, Math.abs(reached))))))) + 0;
}
