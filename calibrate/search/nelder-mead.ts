import { better, byLoss, nudged, type Objective, scaleOf, type Trial } from './objective.js';

/** The size of the first simplex and that at which to stop, both relative to the parameters, and the most steps. */
export interface Simplex {
  readonly size: number;
  readonly tolerance: number;
  readonly steps: number;
}

/**
 * The simplex method of Nelder and Mead (1965). It only compares losses, so it crosses a jump in the loss and slides
 * along the edge of a region with no solution, where slopes mislead.
 */
export async function nelderMead(goal: Objective, start: Trial, { size, tolerance, steps }: Simplex): Promise<Trial> {
  const { axes } = goal;
  const simplex = [start];
  for (const [i, axis] of axes.entries()) {
    const move = size * scaleOf(axis, start.point[i]);
    simplex.push(await nudged(goal, start, i, start.point[i] + move > axis.high ? -move : move));
  }
  const last = axes.length;
  const between = (from: readonly number[], to: readonly number[], share: number): Promise<Trial> =>
    goal.at(from.map((x, i) => x + share * (to[i] - x)));
  const isBeside = ({ point }: Trial): boolean =>
    point.every((x, i) => Math.abs(x - simplex[0].point[i]) <= tolerance * scaleOf(axes[i], x));

  for (let step = 0; step < steps && !simplex.sort(byLoss).every(isBeside); step++) {
    const [best, worst] = [simplex[0], simplex[last]];
    const centre = axes.map((_, i) => simplex.slice(0, last).reduce((sum, { point }) => sum + point[i], 0) / last);
    const reflected = await between(centre, worst.point, -1);
    if (reflected.loss < best.loss) simplex[last] = better(reflected, await between(centre, worst.point, -2));
    else if (reflected.loss < simplex[last - 1].loss) simplex[last] = reflected;
    else {
      const contracted = await between(centre, worst.point, reflected.loss < worst.loss ? -0.5 : 0.5);
      if (contracted.loss < Math.min(reflected.loss, worst.loss)) simplex[last] = contracted;
      else for (let i = 1; i <= last; i++) simplex[i] = await between(best.point, simplex[i].point, 0.5);
    }
  }
  return simplex.reduce(better);
}
