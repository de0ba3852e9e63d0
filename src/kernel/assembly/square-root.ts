// Andersen's (2008) quadratic-exponential (QE) step, which matches a non-negative state's next mean and variance.
import { below } from './columns';
import { BLOCK, columnBytes, LANE, listLanes, PAIR } from './layout';
import { uniformAt } from './streams';
import { addLookUpPair } from './table';

/** Above this ratio of variance to squared mean, a squared normal gives way to an exponential with a mass at zero. */
const SWITCH: f64 = 1.5;
const DISPERSED: usize = memory.data((BLOCK + 2) * 4, 16);

/** (p + qz)², whose mean p² + q² and variance 4p²q² + 2q⁴ match when p⁴ = mean² − variance/2. */
function quadraticPair(mean: v128, variance: v128, normal: v128): v128 {
  const zero = f64x2.splat(0);
  const p2 = f64x2.sqrt(f64x2.sub(f64x2.mul(mean, mean), f64x2.mul(f64x2.splat(0.5), variance)));
  const q2 = f64x2.pmax(f64x2.sub(mean, p2), zero);
  const pq = f64x2.sqrt(f64x2.mul(p2, q2));
  return f64x2.pmax(f64x2.add(p2, f64x2.mul(normal, f64x2.add(f64x2.add(pq, pq), f64x2.mul(q2, normal)))), zero);
}

function isDispersed(mean: v128, variance: v128): v128 {
  return f64x2.gt(variance, f64x2.mul(f64x2.splat(SWITCH), f64x2.mul(mean, mean)));
}

/** The other branch, on a fresh uniform from the lane's stream. */
function exponentialBranch(lane: i32, mean: f64, variance: f64): f64 {
  const positive = (2 * mean * mean) / (variance + mean * mean);
  const uniform = uniformAt(lane);
  return uniform < positive ? (mean / positive) * Math.log(positive / uniform) : 0;
}

/** The next mean and variance, each affine in the state: four doubles that `setTransition` stores. */
const TRANSITION: usize = memory.data(4 * 8, 16);

export function setTransition(meanAtZero: f64, meanSlope: f64, varianceAtZero: f64, varianceSlope: f64): void {
  store<f64>(TRANSITION, meanAtZero);
  store<f64>(TRANSITION, meanSlope, 8);
  store<f64>(TRANSITION, varianceAtZero, 16);
  store<f64>(TRANSITION, varianceSlope, 24);
}

function meanPair(state: v128): v128 {
  return f64x2.add(v128.load64_splat(TRANSITION), f64x2.mul(v128.load64_splat(TRANSITION, 8), state));
}

function variancePair(state: v128): v128 {
  return f64x2.add(v128.load64_splat(TRANSITION, 16), f64x2.mul(v128.load64_splat(TRANSITION, 24), state));
}

/** Gives the listed lanes their next value. Unless `hazard` is 0, adds `weight` times that to it. */
function finishDispersed(count: i32, next: usize, now: usize, hazard: usize, weight: f64): void {
  for (let i = 0; i < count; i++) {
    const lane = load<i32>(DISPERSED + 4 * <usize>i);
    const at = <usize>lane * LANE;
    const state = v128.load64_splat(now + at);
    const value = exponentialBranch(
      lane,
      f64x2.extract_lane(meanPair(state), 0),
      f64x2.extract_lane(variancePair(state), 0),
    );
    store<f64>(next + at, value);
    if (hazard) store<f64>(hazard + at, load<f64>(hazard + at) + weight * value);
  }
}

/** One step under the stored transition. `next` must not be `now`. */
export function squareRootStep(next: usize, now: usize, normal: usize): void {
  const end = columnBytes();
  let dispersed = 0;
  let at: usize = 0;
  do {
    const state = v128.load(now + at);
    const mean = inline.always(meanPair(state));
    const variance = inline.always(variancePair(state));
    v128.store(next + at, inline.always(quadraticPair(mean, variance, v128.load(normal + at))));
    const marks = inline.always(isDispersed(mean, variance));
    if (v128.any_true(marks)) dispersed = inline.always(listLanes(DISPERSED, dispersed, at, marks));
    at += PAIR;
  } while (at < end);
  finishDispersed(dispersed, next, now, 0, 0);
}

/**
 * The same step for an intensity, with the work that fits in while its square roots are on their way. It adds the
 * trapezoid under the intensity to `hazard`, lists in `lanes` those where that has passed `alarm`, and returns their
 * number. Unless `table` is 0, it adds weight × table(now) to `integral`.
 */
export function intensityStep(
  next: usize,
  now: usize,
  normal: usize,
  dt: f64,
  hazard: usize,
  alarm: usize,
  lanes: usize,
  integral: usize,
  weight: f64,
  table: usize,
): i32 {
  const end = columnBytes();
  const weights = f64x2.splat(weight);
  let dispersed = 0;
  let rung = 0;
  let at: usize = 0;
  do {
    const state = v128.load(now + at);
    const mean = inline.always(meanPair(state));
    const variance = inline.always(variancePair(state));
    const marks = inline.always(isDispersed(mean, variance));
    const moved = v128.andnot(inline.always(quadraticPair(mean, variance, v128.load(normal + at))), marks);
    const total = f64x2.add(v128.load(hazard + at), f64x2.mul(f64x2.splat(dt / 2), f64x2.add(state, moved)));
    const passed = f64x2.gt(total, v128.load(alarm + at));
    v128.store(next + at, moved);
    v128.store(hazard + at, total);
    if (table) inline.always(addLookUpPair(integral + at, weights, table, state));
    if (v128.any_true(v128.or(marks, passed))) {
      dispersed = inline.always(listLanes(DISPERSED, dispersed, at, marks));
      rung = inline.always(listLanes(lanes, rung, at, passed));
    }
    at += PAIR;
  } while (at < end);
  if (dispersed === 0) return rung;
  finishDispersed(dispersed, next, now, hazard, dt / 2);
  return below(lanes, alarm, hazard);
}
