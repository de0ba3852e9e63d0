import { discreteSampler } from '../../numerics/discrete.js';
import { integrate, type OdePoint } from '../../numerics/ode.js';
import { sum } from '../../numerics/stable.js';
import { lazy } from '../../results.js';
import { type Affine, combineAffine, constantAffine, type State } from '../../state.js';
import type { AffineDynamics, JumpOutcome, JumpType } from '../dynamics.js';
import type { Twist } from '../economy.js';

/** Which types of jump are drawn. */
export type Drawn = (type: JumpType) => boolean;

/** How one type of jump is drawn. */
export interface JumpLaw {
  /** How many times as often it strikes as its intensity says: 0 if it is not drawn. */
  readonly boost: number;
  /** The mean change in log consumption. */
  readonly meanJump: number;
  draw(uniform: number): JumpOutcome;
}

/** The law that paths are drawn from, over one step. Conditioning and importance sampling are both a twist. */
export interface Measure {
  /** The states gain the drift covariance × this. */
  readonly push: Float64Array;
  readonly jumps: readonly JumpLaw[];
}

function twistedWeights({ outcomes }: JumpType, { growth, states }: Twist): number[] {
  return outcomes.map(
    (z) => z.probability * Math.exp(z.states.reduce((log, move, i) => log + states[i] * move, growth * z.consumption)),
  );
}

export function measureOf({ jumps }: AffineDynamics, twist: Twist, drawn: Drawn): Measure {
  return {
    push: Float64Array.from(twist.states),
    jumps: jumps.map((type) => {
      const weights = twistedWeights(type, twist);
      const total = sum(weights);
      const sampler = lazy(() => discreteSampler(weights));
      return {
        boost: drawn(type) ? total : 0,
        meanJump: sum(type.outcomes.map(({ consumption }, k) => weights[k] * consumption)) / total,
        draw: (uniform) => type.outcomes[sampler()(uniform)],
      };
    }),
  };
}

/** The expected growth a year of exp(growth × the jumps in log consumption + states · x), if other jumps end it. */
export function compensator({ drift, covariance, jumps }: AffineDynamics, twist: Twist, drawn: Drawn): Affine {
  const w = twist.states;
  return combineAffine(
    [0, constantAffine(0, drift.length)],
    ...drift.map((f, i) => [w[i], f] as const),
    ...covariance.flatMap((row, i) => row.map((f, j) => [(w[i] * w[j]) / 2, f] as const)),
    ...jumps.map((type) => [(drawn(type) ? sum(twistedWeights(type, twist)) : 0) - 1, type.intensity] as const),
  );
}

/**
 * By Doob's h-transform, paths on which only the `drawn` jumps strike are twisted by B, where exp(A + B·x) is the
 * chance of that over the time left. This gives B by the time left, from its value when none is.
 */
export function survivalSlopes(dynamics: AffineDynamics, drawn: Drawn, last: State): (left: number) => State {
  const field = (y: Float64Array, slope: Float64Array): void =>
    slope.set(compensator(dynamics, { growth: 0, states: [...y] }, drawn).slice(1));
  // Each value comes from the whole year before it, so it does not depend on which others were asked for.
  const yearly: OdePoint[] = [{ time: 0, y: Float64Array.from(last) }];
  let limit: State | undefined;
  return (left) => {
    while (!limit && yearly.length <= left) {
      const known = yearly[yearly.length - 1];
      const next = integrate(field, known, yearly.length, 1e-9);
      yearly.push(next);
      if (next.y.every((value, i) => Math.abs(value - known.y[i]) <= 1e-10 * (1 + Math.abs(value))))
        limit = [...next.y];
    }
    if (limit && left >= yearly.length - 1) return limit;
    return [...integrate(field, yearly[Math.max(0, Math.floor(left))], left, 1e-9).y];
  };
}
