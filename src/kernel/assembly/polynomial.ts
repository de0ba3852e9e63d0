// Polynomials in Newton's form, on columns. src/economies/affine/interpolant.ts puts them together.
import { columnBytes, LANE, listLanes, PAIR } from './layout';

/** Four pairs go through Horner's rule together, so that none waits for its own last product. */
const GROUP: usize = 4 * PAIR;

function nest(outer: v128, x: v128, node: v128, inner: v128): v128 {
  return f64x2.add(f64x2.mul(outer, f64x2.sub(x, node)), inner);
}

/** out = c₀ + (x − node₀)(c₁ + (x − node₁)(c₂ + …)). It writes up to seven lanes past the block's size. */
export function newtonColumn(out: usize, x: usize, nodes: usize, coefficients: usize, degree: i32): void {
  const end = columnBytes();
  let at: usize = 0;
  do {
    const x0 = v128.load(x + at);
    const x1 = v128.load(x + at + PAIR);
    const x2 = v128.load(x + at + 2 * PAIR);
    const x3 = v128.load(x + at + 3 * PAIR);
    let p0 = f64x2.splat(load<f64>(coefficients + <usize>degree * LANE));
    let p1 = p0;
    let p2 = p0;
    let p3 = p0;
    for (let k = degree - 1; k >= 0; k--) {
      const node = f64x2.splat(load<f64>(nodes + <usize>k * LANE));
      const coefficient = f64x2.splat(load<f64>(coefficients + <usize>k * LANE));
      p0 = inline.always(nest(p0, x0, node, coefficient));
      p1 = inline.always(nest(p1, x1, node, coefficient));
      p2 = inline.always(nest(p2, x2, node, coefficient));
      p3 = inline.always(nest(p3, x3, node, coefficient));
    }
    v128.store(out + at, p0);
    v128.store(out + at + PAIR, p1);
    v128.store(out + at + 2 * PAIR, p2);
    v128.store(out + at + 3 * PAIR, p3);
    at += GROUP;
  } while (at < end);
}

/** out = inner + (x − node) out: one step of Horner's rule whose coefficient is a column. */
export function nestColumn(out: usize, x: usize, node: f64, inner: usize): void {
  const end = columnBytes();
  const nodes = f64x2.splat(node);
  let at: usize = 0;
  do {
    v128.store(out + at, inline.always(nest(v128.load(out + at), v128.load(x + at), nodes, v128.load(inner + at))));
    at += PAIR;
  } while (at < end);
}

/** Lists the lanes where x is below `low` or above `high`, and returns their number. */
export function outside(lanes: usize, x: usize, low: f64, high: f64): i32 {
  const end = columnBytes();
  let count = 0;
  let at: usize = 0;
  do {
    const pair = v128.load(x + at);
    const marks = v128.or(f64x2.lt(pair, f64x2.splat(low)), f64x2.gt(pair, f64x2.splat(high)));
    if (v128.any_true(marks)) count = inline.always(listLanes(lanes, count, at, marks));
    at += PAIR;
  } while (at < end);
  return count;
}
