// The exact step of a Brownian motion below its running maximum.
import { columnBytes, PAIR } from './layout';
import { addLookUpPair } from './table';

/**
 * The motion moves by w = mean + sd × normal. Given that, its highest point in the step is
 * (w + √(w² + 2 sd² × exponential))/2 above its start, by the law of a Brownian bridge's maximum.
 * Adds w to `growth`, and writes the new depth below the maximum to `next`, and depth/(depth + scale) to `position`.
 * Unless `table` is 0, it first adds weight × table(position) to `integral`, while the square root is on its way.
 */
export function peakStep(
  next: usize,
  position: usize,
  growth: usize,
  depth: usize,
  normal: usize,
  exponential: usize,
  mean: f64,
  sd: f64,
  scale: f64,
  integral: usize,
  weight: f64,
  table: usize,
): void {
  const end = columnBytes();
  const weights = f64x2.splat(weight);
  let at: usize = 0;
  do {
    const move = f64x2.add(f64x2.splat(mean), f64x2.mul(f64x2.splat(sd), v128.load(normal + at)));
    const reach = f64x2.mul(f64x2.splat(2 * sd * sd), v128.load(exponential + at));
    const span = f64x2.sqrt(f64x2.add(f64x2.mul(move, move), reach));
    const belowOwnTop = f64x2.mul(f64x2.splat(0.5), f64x2.sub(span, move));
    const deeper = f64x2.pmax(f64x2.sub(v128.load(depth + at), move), belowOwnTop);
    if (table) inline.always(addLookUpPair(integral + at, weights, table, v128.load(position + at)));
    v128.store(growth + at, f64x2.add(v128.load(growth + at), move));
    v128.store(next + at, deeper);
    v128.store(position + at, f64x2.div(deeper, f64x2.add(deeper, f64x2.splat(scale))));
    at += PAIR;
  } while (at < end);
}
