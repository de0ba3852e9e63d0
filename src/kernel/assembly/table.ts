// Linear interpolation on equal cells. `Kernel.table` lays a table out.
import { columnBytes, PAIR } from './layout';

/** A table starts with three numbers, each twice over: x's cell is x × SCALE − SHIFT, rounded, and at most LAST. */
const SCALE: usize = 0;
const SHIFT: usize = 16;
const LAST: usize = 32;
/** Then come an intercept and a slope for each cell. */
const LINES: usize = 48;
/** 2^52. Adding it rounds a double to an integer, which then stands in the low bits. */
const ROUNDER: f64 = 4503599627370496;

/** The clamp keeps a NaN, too, inside the table. */
function lookUpPair(table: usize, x: v128): v128 {
  const position = f64x2.sub(f64x2.mul(x, v128.load(table, SCALE)), v128.load(table, SHIFT));
  const clamped = f64x2.pmin(v128.load(table, LAST), f64x2.pmax(f64x2.splat(0), position));
  const cell = f64x2.add(clamped, f64x2.splat(ROUNDER));
  const first = v128.load(table + <usize>i32x4.extract_lane(cell, 0) * PAIR, LINES);
  const second = v128.load(table + <usize>i32x4.extract_lane(cell, 2) * PAIR, LINES);
  return f64x2.add(v128.shuffle<f64>(first, second, 0, 2), f64x2.mul(v128.shuffle<f64>(first, second, 1, 3), x));
}

/** Adds weight × table(x) to the pair at `out`. */
export function addLookUpPair(out: usize, weight: v128, table: usize, x: v128): void {
  v128.store(out, f64x2.add(v128.load(out), f64x2.mul(weight, inline.always(lookUpPair(table, x)))));
}

export function lookUp(out: usize, table: usize, x: usize): void {
  const end = columnBytes();
  let at: usize = 0;
  do {
    v128.store(out + at, inline.always(lookUpPair(table, v128.load(x + at))));
    at += PAIR;
  } while (at < end);
}

export function addLookUp(out: usize, weight: f64, table: usize, x: usize): void {
  const end = columnBytes();
  let at: usize = 0;
  do {
    inline.always(addLookUpPair(out + at, f64x2.splat(weight), table, v128.load(x + at)));
    at += PAIR;
  } while (at < end);
}
