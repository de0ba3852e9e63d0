import { largestMagnitude } from '../../../numerics/linear.js';
import { type Field, integrate, type OdePoint } from '../../../numerics/ode.js';
import { expm1Over, log1pOver } from '../../../numerics/stable.js';
import { lazy } from '../../../results.js';
import type { Affine, State } from '../../../state.js';
import { fallingRoot, type GrowthRate, type Quadratic, quadraticOf, rateAt, stableRoot } from './growth-rate.js';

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

/** When y' = variance y²/2 + drift y + level, from 0, reaches infinity. */
export function explosionOf({ variance, drift, level }: Quadratic): number {
  const discriminant = drift * drift - 2 * variance * level;
  const spread = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return (2 / spread) * Math.atan2(spread, drift);
  if (drift > 0 && variance * level > 0) return log1pOver(spread, (drift + spread) / (variance * level));
  return Number.POSITIVE_INFINITY;
}

/** That y, and its integral, before any explosion. */
export function solutionOf(quadratic: Quadratic, time: number): readonly [y: number, integral: number] {
  const { variance, drift, level } = quadratic;
  if (level === 0) return [0, 0];
  const discriminant = drift * drift - 2 * variance * level;
  const spread = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) {
    const sine = Math.sin((spread * time) / 2) / spread;
    const below = Math.cos((spread * time) / 2) - drift * sine;
    return [(2 * level * sine) / below, -(drift * time + 2 * Math.log(below)) / variance];
  }
  const limit = fallingRoot(quadratic);
  if (limit === undefined) return [level * time, (level * time * time) / 2];
  const elapsed = expm1Over(-spread, time);
  const bend = (variance * limit) / 2;
  if (drift > 0 && spread * time > 1) {
    // 1 + bend × elapsed, which here cancels almost to 0.
    const below = (level / limit - bend * Math.exp(-spread * time)) / spread;
    return [(level * elapsed) / below, limit * (time - Math.log(below) / bend)];
  }
  return [(level * elapsed) / (1 + bend * elapsed), limit * (time - log1pOver(bend, elapsed))];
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

function byIntegration(rate: GrowthRate): Riccati {
  const slopesOf = (point: Float64Array): State => Array.from(point.subarray(1));
  const field: Field = (point, change) => change.set(rateAt(rate, slopesOf(point)));
  const origin: OdePoint = { time: 0, y: new Float64Array(rate.level.length) };

  const fate = lazy(() => {
    let point = origin;
    for (let from = 1; ; from *= 2) {
      point = integrate(field, point, from, 1e-13);
      if (point.time < from) return { explosion: point.time, from, growth: Number.POSITIVE_INFINITY };
      const y = slopesOf(point.y);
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
