/**
 * A root of `f` between two points where its signs differ, to `tolerance` plus rounding (Brent 1973).
 * It interpolates while that shrinks the bracket quickly, and bisects otherwise.
 */
export function brent(f: (x: number) => number, from: number, to: number, tolerance = 1e-15): number {
  let last = { x: from, y: f(from) };
  let best = { x: to, y: f(to) };
  if (!(Math.sign(last.y) * Math.sign(best.y) <= 0)) throw new RangeError(`no change of sign on [${from}, ${to}]`);
  let opposite = last;
  let move = to - from;
  let earlierMove = move;
  for (;;) {
    if (Math.abs(opposite.y) < Math.abs(best.y)) [last, best, opposite] = [best, opposite, best];
    const least = 2 * Number.EPSILON * Math.abs(best.x) + tolerance / 2 + Number.MIN_VALUE;
    const half = (opposite.x - best.x) / 2;
    if (!(Math.abs(half) > least) || best.y === 0) return best.x;

    const trial = interpolatedMove(last, best, opposite);
    const inside = trial / half > 0 && Math.abs(trial) < 1.5 * Math.abs(half) - least / 2;
    const quick = Math.abs(earlierMove) >= least && Math.abs(trial) < Math.abs(earlierMove) / 2;
    [earlierMove, move] = inside && quick ? [move, trial] : [half, half];

    last = best;
    const x = best.x + (Math.abs(move) > least ? move : Math.sign(half) * least);
    best = { x, y: f(x) };
    if (Math.sign(best.y) === Math.sign(opposite.y)) {
      opposite = last;
      move = best.x - last.x;
      earlierMove = move;
    }
  }
}

interface Point {
  readonly x: number;
  readonly y: number;
}

/** From `best` to the zero of the secant, or of the inverse quadratic where there are three points. */
function interpolatedMove(last: Point, best: Point, opposite: Point): number {
  const secant = ((last.x - best.x) * best.y) / (best.y - last.y);
  if (last === opposite) return secant;
  const otherSecant = ((opposite.x - best.x) * best.y) / (best.y - opposite.y);
  return (secant * opposite.y - otherSecant * last.y) / (opposite.y - last.y);
}
