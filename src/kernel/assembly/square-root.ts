// Andersen's (2008) quadratic-exponential (QE) step, which matches a non-negative state's next mean and variance.
import { BLOCK, columnBytes, LANE, listLanes, PAIR } from './layout';
import { uniformAt } from './streams';

/** Above this ratio of variance to squared mean, a squared normal gives way to an exponential with a mass at zero. */
const SWITCH: f64 = 1.5;
const DISPERSED: usize = memory.data((BLOCK + 2) * 4, 16);

/** (p + qz)², whose mean p² + q² and variance 4p²q² + 2q⁴ match when p⁴ = mean² − variance/2. */
export function quadraticPair(mean: v128, variance: v128, normal: v128): v128 {
  const zero = f64x2.splat(0);
  const p2 = f64x2.sqrt(f64x2.sub(f64x2.mul(mean, mean), f64x2.mul(f64x2.splat(0.5), variance)));
  const q2 = f64x2.pmax(f64x2.sub(mean, p2), zero);
  const pq = f64x2.sqrt(f64x2.mul(p2, q2));
  return f64x2.pmax(f64x2.add(p2, f64x2.mul(normal, f64x2.add(f64x2.add(pq, pq), f64x2.mul(q2, normal)))), zero);
}

export function isDispersed(mean: v128, variance: v128): v128 {
  return f64x2.gt(variance, f64x2.mul(f64x2.splat(SWITCH), f64x2.mul(mean, mean)));
}

/** The other branch, on a fresh uniform from the lane's stream. */
export function exponentialBranch(lane: i32, mean: f64, variance: f64): f64 {
  const positive = (2 * mean * mean) / (variance + mean * mean);
  const uniform = uniformAt(lane);
  return uniform < positive ? (mean / positive) * Math.log(positive / uniform) : 0;
}

/** One step of a state whose next mean and variance are affine in it. `next` must not be `now`. */
export function squareRootStep(
  next: usize,
  now: usize,
  normal: usize,
  meanAtZero: f64,
  meanSlope: f64,
  varianceAtZero: f64,
  varianceSlope: f64,
): void {
  const end = columnBytes();
  let dispersed = 0;
  for (let at: usize = 0; at < end; at += PAIR) {
    const state = v128.load(now + at);
    const mean = f64x2.add(f64x2.splat(meanAtZero), f64x2.mul(f64x2.splat(meanSlope), state));
    const variance = f64x2.add(f64x2.splat(varianceAtZero), f64x2.mul(f64x2.splat(varianceSlope), state));
    v128.store(next + at, inline.always(quadraticPair(mean, variance, v128.load(normal + at))));
    const marks = inline.always(isDispersed(mean, variance));
    if (v128.any_true(marks)) dispersed = inline.always(listLanes(DISPERSED, dispersed, at, marks));
  }
  for (let i = 0; i < dispersed; i++) {
    const lane = load<i32>(DISPERSED + 4 * <usize>i);
    const state = load<f64>(now + <usize>lane * LANE);
    const value = exponentialBranch(lane, meanAtZero + meanSlope * state, varianceAtZero + varianceSlope * state);
    store<f64>(next + <usize>lane * LANE, value);
  }
}

/** Adds the trapezoid under an intensity to its integral, and lists the lanes where that has passed `alarm`. */
export function integrateHazard(lanes: usize, integral: usize, alarm: usize, now: usize, next: usize, dt: f64): i32 {
  const end = columnBytes();
  let count = 0;
  for (let at: usize = 0; at < end; at += PAIR) {
    const area = f64x2.mul(f64x2.splat(dt / 2), f64x2.add(v128.load(now + at), v128.load(next + at)));
    const total = f64x2.add(v128.load(integral + at), area);
    const rung = f64x2.gt(total, v128.load(alarm + at));
    v128.store(integral + at, total);
    if (v128.any_true(rung)) count = inline.always(listLanes(lanes, count, at, rung));
  }
  return count;
}
