// Arithmetic on whole columns. src/kernel/kernel.ts says what each routine computes.
import { columnBytes, listLanes, PAIR } from './layout';

export function fillColumn(out: usize, value: f64): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) v128.store(out + at, f64x2.splat(value));
}

export function copyColumn(out: usize, x: usize): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) v128.store(out + at, v128.load(x + at));
}

export function scale(out: usize, constant: f64, a: f64, x: usize): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) {
    v128.store(out + at, f64x2.add(f64x2.splat(constant), f64x2.mul(f64x2.splat(a), v128.load(x + at))));
  }
}

export function combine(out: usize, constant: f64, a: f64, x: usize, b: f64, y: usize): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) {
    const first = f64x2.add(f64x2.splat(constant), f64x2.mul(f64x2.splat(a), v128.load(x + at)));
    v128.store(out + at, f64x2.add(first, f64x2.mul(f64x2.splat(b), v128.load(y + at))));
  }
}

export function addScaled(out: usize, a: f64, x: usize): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) {
    v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(f64x2.splat(a), v128.load(x + at))));
  }
}

export function multiply(out: usize, x: usize, y: usize): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) v128.store(out + at, f64x2.mul(v128.load(x + at), v128.load(y + at)));
}

export function divide(out: usize, x: usize, y: usize): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) v128.store(out + at, f64x2.div(v128.load(x + at), v128.load(y + at)));
}

export function sqrtColumn(out: usize, x: usize): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) v128.store(out + at, f64x2.sqrt(v128.load(x + at)));
}

export function below(lanes: usize, x: usize, y: usize): i32 {
  const end = columnBytes();
  let count = 0;
  for (let at: usize = 0; at < end; at += PAIR) {
    const less = f64x2.lt(v128.load(x + at), v128.load(y + at));
    if (v128.any_true(less)) count = inline.always(listLanes(lanes, count, at, less));
  }
  return count;
}

/** x − x is zero for a finite x, and NaN otherwise. */
export function allFinite(x: usize): bool {
  const end = columnBytes();
  let marks = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += PAIR) {
    const pair = v128.load(x + at);
    marks = v128.or(marks, f64x2.sub(pair, pair));
  }
  return !v128.any_true(marks);
}

/** 2^52. Adding it rounds a double to an integer, which then stands in the low bits. */
const ROUNDER: f64 = 4503599627370496;

/** A table at two points. The clamp keeps a NaN, too, inside the table. */
export function lookUpPair(x: v128, lines: usize, cells: i32, from: f64, cellsPerUnit: f64): v128 {
  const position = f64x2.sub(f64x2.mul(x, f64x2.splat(cellsPerUnit)), f64x2.splat(from * cellsPerUnit + 0.5));
  const clamped = f64x2.pmin(f64x2.splat(<f64>(cells - 1)), f64x2.pmax(f64x2.splat(0), position));
  const cell = f64x2.add(clamped, f64x2.splat(ROUNDER));
  const first = v128.load(lines + <usize>i32x4.extract_lane(cell, 0) * PAIR);
  const second = v128.load(lines + <usize>i32x4.extract_lane(cell, 2) * PAIR);
  return f64x2.add(v128.shuffle<f64>(first, second, 0, 2), f64x2.mul(v128.shuffle<f64>(first, second, 1, 3), x));
}

export function lookUp(out: usize, x: usize, lines: usize, cells: i32, from: f64, cellsPerUnit: f64): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) {
    v128.store(out + at, inline.always(lookUpPair(v128.load(x + at), lines, cells, from, cellsPerUnit)));
  }
}

export function addLookUp(out: usize, a: f64, x: usize, lines: usize, cells: i32, from: f64, cellsPerUnit: f64): void {
  const end = columnBytes();
  for (let at: usize = 0; at < end; at += PAIR) {
    const value = inline.always(lookUpPair(v128.load(x + at), lines, cells, from, cellsPerUnit));
    v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(f64x2.splat(a), value)));
  }
}
