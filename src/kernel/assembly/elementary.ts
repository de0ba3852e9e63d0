// exp and log of two lanes at a time, each within 2 units in the last place.
import { columnBytes, LANE, PAIR } from './layout';

/** log 2 in two parts. The first has 32 significant bits, so its product with a small integer is exact. */
const LOG2_HIGH: f64 = 0.6931471803691238;
const LOG2_LOW: f64 = 1.9082149292705877e-10;
/** 1.5 × 2^52. Adding it rounds a double to an integer, which then stands in the low bits. */
const ROUNDER: f64 = 6755399441055744;

const POWER_BITS: i32 = 9;
const POWERS: i32 = 1 << POWER_BITS;
/** The bits of 2^(j/POWERS), less j shifted to where `expPair` adds it back. */
const POWERS_OF_TWO: usize = memory.data(POWERS * 8, 16);

export function buildPowers(): void {
  for (let j = 0; j < POWERS; j++) {
    const bits = reinterpret<u64>(2 ** (<f64>j / POWERS));
    store<u64>(POWERS_OF_TWO + <usize>j * LANE, bits - ((<u64>j) << (52 - POWER_BITS)));
  }
}

/** constant + x × rest: one step of Horner's rule. */
function horner(x: v128, constant: f64, rest: v128): v128 {
  return f64x2.add(f64x2.splat(constant), f64x2.mul(x, rest));
}

/**
 * exp x = 2^(n/POWERS) exp r with |r| < 0.0007, where five terms of the series suffice (Tang 1989).
 * The clamp makes the exponent field saturate: results above 1.79e308 are infinite, and those below 2.3e-308 go to 0.
 */
export function expPair(input: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(input, f64x2.splat(-1023 * Math.LN2)), f64x2.splat(1024 * Math.LN2));
  const shifted = f64x2.add(f64x2.mul(x, f64x2.splat(POWERS / Math.LN2)), f64x2.splat(ROUNDER));
  const n = f64x2.sub(shifted, f64x2.splat(ROUNDER));
  const rough = f64x2.sub(x, f64x2.mul(n, f64x2.splat(LOG2_HIGH / POWERS)));
  const r = f64x2.sub(rough, f64x2.mul(n, f64x2.splat(LOG2_LOW / POWERS)));
  const first = POWERS_OF_TWO + <usize>(i32x4.extract_lane(shifted, 0) & (POWERS - 1)) * LANE;
  const second = POWERS_OF_TWO + <usize>(i32x4.extract_lane(shifted, 2) & (POWERS - 1)) * LANE;
  const powers = v128.load_lane<u64>(second, v128.load_zero<u64>(first), 1);
  const power = i64x2.add(powers, i64x2.shl(shifted, 52 - POWER_BITS));
  const curve = horner(r, 1.0 / 2, horner(r, 1.0 / 6, f64x2.splat(1.0 / 24)));
  return f64x2.mul(power, f64x2.add(f64x2.splat(1), f64x2.add(r, f64x2.mul(f64x2.mul(r, r), curve))));
}

/**
 * For positive, normal, finite x. With x = 2^k (1 + f), 1 + f within a factor √2 of 1, and s = f/(2 + f):
 * log(1 + f) = 2 atanh s = f − s (f − 2s²/3 − 2s⁴/5 − …).
 */
export function logPair(x: v128): v128 {
  const lowest = f64x2.splat(Math.SQRT1_2);
  const exponent = i64x2.shr_u(i64x2.add(i64x2.sub(x, lowest), f64x2.splat(1)), 52);
  const k = f64x2.sub(i64x2.add(exponent, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));
  const f = f64x2.sub(i64x2.add(i64x2.sub(x, i64x2.shl(exponent, 52)), f64x2.splat(1)), f64x2.splat(1));
  const s = f64x2.div(f, f64x2.add(f, f64x2.splat(2)));
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const odd = horner(
    s4,
    2.0 / 3,
    horner(s4, 2.0 / 7, horner(s4, 2.0 / 11, horner(s4, 2.0 / 15, f64x2.splat(2.0 / 19)))),
  );
  const even = horner(s4, 2.0 / 5, horner(s4, 2.0 / 9, horner(s4, 2.0 / 13, f64x2.splat(2.0 / 17))));
  const series = f64x2.add(f64x2.mul(s2, odd), f64x2.mul(s4, even));
  const small = f64x2.sub(f64x2.mul(k, f64x2.splat(LOG2_LOW)), f64x2.mul(s, f64x2.sub(f, series)));
  return f64x2.add(f64x2.mul(k, f64x2.splat(LOG2_HIGH)), f64x2.add(f, small));
}

export function expColumn(out: usize, x: usize, constant: f64): void {
  const end = columnBytes();
  let at: usize = 0;
  do {
    v128.store(out + at, f64x2.add(inline.always(expPair(v128.load(x + at))), f64x2.splat(constant)));
    at += PAIR;
  } while (at < end);
}

function isOrdinary(x: v128): v128 {
  return v128.and(f64x2.ge(x, f64x2.splat(f64.MIN_NORMAL_VALUE)), f64x2.le(x, f64x2.splat(f64.MAX_VALUE)));
}

/** Takes the ordinary pairs from `from` on, and returns where it met another kind, or else `end`. */
function logOrdinary(out: usize, x: usize, from: usize, end: usize): usize {
  for (let at = from; at < end; at += PAIR) {
    const pair = v128.load(x + at);
    if (!i64x2.all_true(inline.always(isOrdinary(pair)))) return at;
    v128.store(out + at, inline.always(logPair(pair)));
  }
  return end;
}

/** Zero, negative, subnormal and infinite lanes take the scalar function. No lane depends on its neighbour. */
export function logColumn(out: usize, x: usize): void {
  const end = columnBytes();
  for (let at = logOrdinary(out, x, 0, end); at < end; at = logOrdinary(out, x, at + PAIR, end)) {
    const pair = v128.load(x + at);
    const scalar = f64x2(Math.log(f64x2.extract_lane(pair, 0)), Math.log(f64x2.extract_lane(pair, 1)));
    v128.store(out + at, v128.bitselect(logPair(pair), scalar, isOrdinary(pair)));
  }
}
