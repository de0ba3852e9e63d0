import { cholesky } from '../../numerics/cholesky.js';
import { dot, type Matrix, squareMatrix } from '../../numerics/linear.js';
import type { Affine } from '../../state.js';
import { type Transition, transition } from '../square-root.js';

/** One of the independent Brownian shocks behind the states. */
export interface Shock {
  /** Its variance a year. */
  readonly variance: Affine;
  /** How far each state moves for each unit of the shock. */
  readonly loading: Float64Array;
  /** The square-root state whose own shock this is. Its loading is 1. */
  readonly root?: number;
}

/**
 * Splits an admissible covariance matrix into independent shocks, square-root ones first. The slope in state k is
 * factorised with k as the first pivot, so one shock carries all of k's variance and the rest leave k alone.
 */
export function independentShocks(covariance: readonly (readonly Affine[])[]): Shock[] {
  const states = covariance.map((_, i) => i);
  const roots: Shock[] = [];
  const gaussians = new Map<string, Shock>();
  for (let term = 0; term <= states.length; term++) {
    const order = states.toSorted((a, b) => Number(b === term - 1) - Number(a === term - 1));
    const factor = cholesky(squareMatrix(order.length, (a, b) => covariance[order[a]][order[b]][term])) as Matrix;
    order.forEach((pivot, column) => {
      const size = factor[column][column];
      if (size === 0) return;
      const loading = Float64Array.from(states, (i) => factor[order.indexOf(i)][column] / size);
      const none = [0, ...states.map(() => 0)];
      if (pivot === term - 1) {
        roots.push({ variance: none.with(term, size * size), loading, root: pivot });
      } else {
        // Shocks in one direction share a draw.
        const variance = gaussians.get(String(loading))?.variance ?? none;
        gaussians.set(String(loading), { variance: variance.with(term, size * size), loading });
      }
    });
  }
  return [...roots, ...gaussians.values()];
}

/** The drift that a twist gives a shock, for each unit of its variance. */
export function pushOn({ loading }: Shock, push: Float64Array): number {
  return dot(loading, push);
}

/** A square-root shock over `dt`, with the drift that a twist adds and no other. */
export function rootTransition(shock: Shock, dt: number, push: Float64Array): Transition {
  const variance = shock.variance[(shock.root as number) + 1];
  return transition({ pull: 0, reversion: -variance * pushOn(shock, push), variance }, dt);
}
