import { setImmediate } from 'node:timers/promises';

/** One parameter of a search. With `step`, only low + k·step is tried. */
export interface Axis {
  readonly low: number;
  readonly high: number;
  readonly start?: number;
  readonly step?: number;
}

/** The errors whose sum of squares is the loss, or undefined where the model has no solution. */
export type Residuals = (point: readonly number[]) => Errors | Promise<Errors>;
type Errors = readonly number[] | undefined;

/** A point that was tried. With no solution its loss is infinite, and it has no residuals. */
export interface Trial {
  readonly point: readonly number[];
  readonly residuals: readonly number[];
  readonly loss: number;
}

/** A loss within bounds, as the methods of the search see it. */
export interface Objective {
  readonly axes: readonly Axis[];
  /** The relative step of a finite difference. */
  readonly resolution: number;
  /** Tries the nearest point within the bounds. */
  at(point: readonly number[]): Promise<Trial>;
}

export interface ObjectiveOptions {
  /** The residuals are simulated: dear, and rough on a small scale. */
  readonly simulated?: boolean;
  readonly signal?: AbortSignal;
}

const TURN_MILLISECONDS = 50;
let lastTurn = 0;

export function objective(residualsAt: Residuals, axes: readonly Axis[], options: ObjectiveOptions = {}): Objective {
  return {
    axes,
    resolution: options.simulated ? 1e-2 : 1e-6,
    async at(given) {
      // Awaiting a value that is ready lets no signal in. Only a turn of the event loop does.
      if (performance.now() - lastTurn > TURN_MILLISECONDS) {
        await setImmediate();
        lastTurn = performance.now();
      }
      options.signal?.throwIfAborted();
      const point = given.map((x, i) => Math.min(axes[i].high, Math.max(axes[i].low, x)));
      const residuals = point.some(Number.isNaN) ? undefined : await residualsAt(point);
      const loss = residuals?.reduce((sum, error) => sum + error * error, 0) ?? Infinity;
      return residuals && Number.isFinite(loss) ? { point, residuals, loss } : { point, residuals: [], loss: Infinity };
    },
  };
}

export function isSolved({ loss }: Trial): boolean {
  return loss < Infinity;
}

export function better(first: Trial, second: Trial): Trial {
  return second.loss < first.loss ? second : first;
}

export function byLoss(first: Trial, second: Trial): number {
  return first.loss === second.loss ? 0 : first.loss - second.loss;
}

/** The size of a parameter, for steps: its own, but not vanishing near zero, nor larger than its range. */
export function scaleOf({ low, high }: Axis, x: number): number {
  return Math.min(high - low, Math.max(Math.abs(x), 0.01 * Math.min(high - low, 100)));
}

/** The trial with one parameter moved. */
export function nudged(goal: Objective, { point }: Trial, axis: number, move: number): Promise<Trial> {
  return goal.at(point.with(axis, point[axis] + move));
}

/** The slope of each residual between two trials that differ along one axis. */
export function slopes(from: Trial, to: Trial, axis: number): number[] {
  const move = to.point[axis] - from.point[axis];
  return from.residuals.map((error, i) => (move === 0 ? 0 : (to.residuals[i] - error) / move));
}
