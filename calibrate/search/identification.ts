import { isSolved, nudged, type Objective, scaleOf, slopes, type Trial } from './objective.js';

export interface Diagnosis {
  /** By axis: no residual moves with it, or other parameters can undo all that it does. */
  readonly unidentified: readonly boolean[];
  /** By axis: a small move leads to where the model has no solution. */
  readonly atEdge: readonly boolean[];
}

/** What the slopes of the residuals say of a fit. */
export async function diagnose(goal: Objective, fit: Trial): Promise<Diagnosis> {
  const here = await sensitivities(goal, fit);
  let unidentified = await inNullSpace(here.columns, goal.resolution);
  if (unidentified.includes(true)) {
    // Slopes also vanish at the top of a hump, which is where a fit ends if its target lies beyond. They do not nearby.
    const inward = goal.axes.map((axis, i) => {
      const x = fit.point[i];
      return x + (x > (axis.low + axis.high) / 2 ? -0.03 : 0.03) * scaleOf(axis, x);
    });
    const nearby = await goal.at(inward);
    if (isSolved(nearby)) {
      const there = await inNullSpace((await sensitivities(goal, nearby)).columns, goal.resolution);
      unidentified = unidentified.map((flat, i) => flat && there[i]);
    }
  }
  return { unidentified, atEdge: here.atEdge };
}

/** Central differences, as the change in the residuals for a relative change in each parameter. */
async function sensitivities(goal: Objective, trial: Trial): Promise<{ columns: number[][]; atEdge: boolean[] }> {
  const columns: number[][] = [];
  const atEdge: boolean[] = [];
  for (const [i, axis] of goal.axes.entries()) {
    const scale = scaleOf(axis, trial.point[i]);
    const move = Math.max(goal.resolution, 1e-5) * scale;
    const sides = [await nudged(goal, trial, i, -move), await nudged(goal, trial, i, move)];
    const [below, above] = sides.map((side) => (isSolved(side) ? side : trial));
    columns.push(slopes(below, above, i).map((slope) => slope * scale));
    atEdge.push(!sides.every(isSolved));
  }
  return { columns, atEdge };
}

/** Which parameters take part in a direction along which no residual changes. */
async function inNullSpace(columns: readonly number[][], resolution: number): Promise<boolean[]> {
  const { EigenvalueDecomposition, Matrix } = await import('ml-matrix');
  // A one-sided difference, at a bound, is only as good as its step.
  const flat = Math.min(30 * resolution, 1e-3);
  const units = new Matrix(
    columns.map((column) => {
      const length = Math.hypot(...column);
      return column.map((slope) => (length > 1e-8 && length < Infinity ? slope / length : 0));
    }),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(units.mmul(units.transpose()), {
    assumeSymmetric: true,
  });
  return columns.map((_, axis) =>
    realEigenvalues.some((value, k) => value < flat ** 2 && Math.abs(eigenvectorMatrix.get(axis, k)) > 30 * flat),
  );
}
