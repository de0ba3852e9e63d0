import { largestMagnitude } from '../../../numerics/linear.js';
import { integrate, type OdePoint } from '../../../numerics/ode.js';
import { remembered } from '../../../remembered.js';
import { lazy } from '../../../results.js';
import type { Sample } from '../../../sample.js';
import { type Affine, combineAffine, type StateFunction } from '../../../state.js';
import type { GrowthRate } from './growth-rate.js';
import { type Assets, type Powers, productOf, type YearlyMeans } from './products.js';
import { riccatiField } from './riccati.js';

const TOLERANCE = 1e-14;

/** The coefficients of a function known to be affine. */
function coefficients(f: StateFunction, states: number): Affine {
  const unit = (k: number): number[] => Array.from({ length: states }, (_, i) => (i === k ? 1 : 0));
  const constant = f(unit(-1));
  return [constant, ...unit(-1).map((_, k) => f(unit(k)) - constant)];
}

/** log E exp(A + y·x) under the stationary law: the Riccati equations of the states alone, until y has died out. */
function stationaryLogMean(states: GrowthRate, start: Float64Array): number {
  let point: OdePoint = { time: 0, y: start };
  for (let until = 1; until < 2 ** 24 && largestMagnitude(point.y.subarray(1)) > 1e-13; until *= 2) {
    point = integrate(riccatiField(states), point, until, TOLERANCE);
    if (point.time < until) return Number.POSITIVE_INFINITY;
  }
  return point.y[0];
}

/**
 * Means of the bill's return and of the discount factor with any number of states, where both are affine.
 * Under `no-disaster` they are those of a sample of one year.
 */
export function riccatiMeans(assets: Assets, sample: Sample): YearlyMeans {
  const count = assets.economy.states.length;
  const states = lazy(() => productOf(assets, 'population', {}).rate);
  const weighted = remembered((powers: Powers) => {
    const { rate, potential, level } = productOf(assets, sample, powers);
    const end = coefficients(level, count);
    const field = riccatiField({ ...rate, level: combineAffine([1, rate.level], [1, coefficients(potential, count)]) });
    const { time, y } = integrate(field, { time: 0, y: Float64Array.from(end) }, 1, TOLERANCE);
    const start = y.map((entry, k) => entry - end[k]);
    return time < 1 ? Number.POSITIVE_INFINITY : stationaryLogMean(states(), start);
  });
  return {
    isFinite: (powers) => Number.isFinite(weighted(powers)),
    logMean: (powers) => weighted(powers) - weighted({}),
  };
}
