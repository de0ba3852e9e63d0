import { largestMagnitude } from '../../../numerics/linear.js';
import { type Field, integrate, type OdePoint } from '../../../numerics/ode.js';
import { explosionOf, fallingRoot, type Quadratic, solutionOf } from '../../../numerics/riccati.js';
import { lazy } from '../../../results.js';
import type { Affine, State } from '../../../state.js';
import { type GrowthRate, quadraticOf, rateAt, stableRoot } from './growth-rate.js';

/** log E X(maturity)/X(0) = A + y·x, where (A, y) start at 0 and change at the growth rate of X exp(y·x). */
export interface Riccati {
  /** (A, y), or undefined from the explosion on. */
  at(maturity: number): Affine | undefined;
  /** The maturity at which the expectation becomes infinite; Infinity if it never does. */
  explosion(): number;
  /** Without an explosion: a maturity beyond which y stays put, and the rate at which A then grows. */
  longRun(): { readonly from: number; readonly growth: number };
}

/** Beyond this many years, a solution that has neither exploded nor settled is taken to have settled. */
const HORIZON = 2 ** 17;

export function riccati(rate: GrowthRate): Riccati {
  const quadratic = quadraticOf(rate);
  return quadratic && rate.covariance[0][0][0] === 0 ? inClosedForm(rate, quadratic) : byIntegration(rate);
}

function inClosedForm(rate: GrowthRate, quadratic: Quadratic): Riccati {
  const explosion = explosionOf(quadratic);
  return {
    at(maturity) {
      if (maturity >= explosion) return undefined;
      const [y, integral] = solutionOf(quadratic, maturity);
      return [rate.level[0] * maturity + rate.drift[0][0] * integral, y];
    },
    explosion: () => explosion,
    longRun() {
      const limit = fallingRoot(quadratic) ?? solutionOf(quadratic, HORIZON)[0];
      let from = 1;
      while (from < HORIZON && !hasSettled([solutionOf(quadratic, from)[0]], [limit], 1e-14)) from *= 2;
      return { from, growth: rateAt(rate, [limit])[0] };
    },
  };
}

function hasSettled(y: State, limit: State, tolerance: number): boolean {
  return y.every((entry, i) => Math.abs(entry - limit[i]) <= tolerance * (1 + largestMagnitude(limit)));
}

/** The rate of change of (A, y). */
export function riccatiField(rate: GrowthRate): Field {
  const y = rate.drift.map(() => 0);
  return (point, change) => {
    for (let i = 0; i < y.length; i++) y[i] = point[i + 1];
    const rates = rateAt(rate, y);
    for (let k = 0; k < rates.length; k++) change[k] = rates[k];
  };
}

function byIntegration(rate: GrowthRate): Riccati {
  const field = riccatiField(rate);
  const origin: OdePoint = { time: 0, y: new Float64Array(rate.level.length) };

  const fate = lazy(() => {
    let point = origin;
    for (let from = 1; ; from *= 2) {
      point = integrate(field, point, from, 1e-13);
      if (point.time < from) return { explosion: point.time, from, growth: Number.POSITIVE_INFINITY };
      const y = Array.from(point.y.subarray(1));
      const limit = stableRoot(rate, 0, y);
      if (from === HORIZON || (limit && hasSettled(y, limit, 1e-11))) {
        return { explosion: Number.POSITIVE_INFINITY, from, growth: rateAt(rate, limit ?? y)[0] };
      }
    }
  });

  // Every answer starts from a fixed milestone, so that none depends on what was asked before.
  const milestones = [origin];
  const milestoneTime = (index: number): number => (1.03 ** index - 1) / 4;
  const follow = (maturity: number): Affine | undefined => {
    const index = Math.floor(Math.log1p(4 * maturity) / Math.log(1.03));
    for (let next = milestones.length; next <= index; next++) {
      milestones.push(integrate(field, milestones[next - 1], milestoneTime(next), 1e-13));
    }
    const { time, y } = integrate(field, milestones[index], maturity, 1e-13);
    return time < maturity ? undefined : Array.from(y);
  };

  return {
    at(maturity) {
      if (maturity <= 256 || maturity <= fate().from) return follow(maturity);
      const { from, growth } = fate();
      return follow(from)?.map((entry, k) => (k === 0 ? entry + growth * (maturity - from) : entry));
    },
    explosion: () => fate().explosion,
    longRun: fate,
  };
}
