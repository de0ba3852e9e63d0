// Arithmetic on whole columns. src/kernel/kernel.ts says what each routine computes.
import { columnBytes, listLanes, PAIR } from './layout';

enum Operation {
  Scale,
  Combine,
  AddScaled,
  Multiply,
  Divide,
  Sqrt,
}

function operate(operation: Operation, out: usize, constant: v128, a: v128, x: usize, b: v128, y: usize): void {
  const first = v128.load(x);
  let result = f64x2.add(constant, f64x2.mul(a, first));
  if (operation === Operation.Combine) result = f64x2.add(result, f64x2.mul(b, v128.load(y)));
  if (operation === Operation.AddScaled) result = f64x2.add(v128.load(out), f64x2.mul(a, first));
  if (operation === Operation.Multiply) result = f64x2.mul(first, v128.load(y));
  if (operation === Operation.Divide) result = f64x2.div(first, v128.load(y));
  if (operation === Operation.Sqrt) result = f64x2.sqrt(first);
  v128.store(out, result);
}

/** Four pairs a turn, since the loop would cost as much as one. Each caller gets a copy with its operation alone. */
function sweep(operation: Operation, out: usize, constant: f64, a: f64, x: usize, b: f64, y: usize): void {
  const end = columnBytes();
  const levels = f64x2.splat(constant);
  const slopes = f64x2.splat(a);
  const others = f64x2.splat(b);
  let at: usize = 0;
  do {
    const to = out + at;
    const xs = x + at;
    const ys = y + at;
    inline.always(operate(operation, to, levels, slopes, xs, others, ys));
    inline.always(operate(operation, to + PAIR, levels, slopes, xs + PAIR, others, ys + PAIR));
    inline.always(operate(operation, to + 2 * PAIR, levels, slopes, xs + 2 * PAIR, others, ys + 2 * PAIR));
    inline.always(operate(operation, to + 3 * PAIR, levels, slopes, xs + 3 * PAIR, others, ys + 3 * PAIR));
    at += 4 * PAIR;
  } while (at < end);
}

export function scale(out: usize, constant: f64, a: f64, x: usize): void {
  inline.always(sweep(Operation.Scale, out, constant, a, x, 0, 0));
}

export function combine(out: usize, constant: f64, a: f64, x: usize, b: f64, y: usize): void {
  inline.always(sweep(Operation.Combine, out, constant, a, x, b, y));
}

export function addScaled(out: usize, a: f64, x: usize): void {
  inline.always(sweep(Operation.AddScaled, out, 0, a, x, 0, 0));
}

export function multiply(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Multiply, out, 0, 0, x, 0, y));
}

export function divide(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Divide, out, 0, 0, x, 0, y));
}

export function sqrtColumn(out: usize, x: usize): void {
  inline.always(sweep(Operation.Sqrt, out, 0, 0, x, 0, 0));
}

function lessPair(x: usize, y: usize): v128 {
  return f64x2.lt(v128.load(x), v128.load(y));
}

/** Tests two pairs at once, since few lanes are listed. */
export function below(lanes: usize, x: usize, y: usize): i32 {
  const end = columnBytes();
  let count = 0;
  let at: usize = 0;
  do {
    const first = inline.always(lessPair(x + at, y + at));
    const second = inline.always(lessPair(x + at + PAIR, y + at + PAIR));
    if (v128.any_true(v128.or(first, second))) {
      count = inline.always(listLanes(lanes, count, at, first));
      if (at + PAIR < end) count = inline.always(listLanes(lanes, count, at + PAIR, second));
    }
    at += 2 * PAIR;
  } while (at < end);
  return count;
}

/** The sum of the lanes, up to a whole group of eight. It is not finite if any of them is not. */
export function roughSum(x: usize): f64 {
  const end = x + columnBytes();
  let total = f64x2.splat(0);
  let at = x;
  do {
    const half = f64x2.add(v128.load(at), v128.load(at + PAIR));
    total = f64x2.add(total, f64x2.add(half, f64x2.add(v128.load(at + 2 * PAIR), v128.load(at + 3 * PAIR))));
    at += 4 * PAIR;
  } while (at < end);
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}
