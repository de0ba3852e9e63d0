/** How many of the largest values are kept, to judge the tail. */
const KEPT = 100;
/** With fewer paths, those values are not yet the tail. */
const LEAST_PATHS = 2000;

/** How evenly the paths share a positive discounted payoff. */
export interface Tail {
  count: number;
  sum: number;
  sumOfSquares: number;
  /** In falling order. */
  largest: number[];
}

export function noTail(): Tail {
  return { count: 0, sum: 0, sumOfSquares: 0, largest: [] };
}

function keepLargest(values: number[]): number[] {
  return values.sort((a, b) => b - a).slice(0, KEPT);
}

export function addToTail(tail: Tail, values: Float64Array, count: number): void {
  const floor = tail.largest.length < KEPT ? -Infinity : tail.largest[KEPT - 1];
  const known = tail.largest.length;
  let sum = 0;
  let sumOfSquares = 0;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    sum += value;
    sumOfSquares += value * value;
    if (value > floor) tail.largest.push(value);
  }
  // Sorting is put off until the list has doubled: its first KEPT entries give a valid floor meanwhile.
  if (known < KEPT || tail.largest.length > 2 * KEPT) tail.largest = keepLargest(tail.largest);
  tail.count += count;
  tail.sum += sum;
  tail.sumOfSquares += sumOfSquares;
}

export function mergeTails(left: Tail, right: Tail): Tail {
  return {
    count: left.count + right.count,
    sum: left.sum + right.sum,
    sumOfSquares: left.sumOfSquares + right.sumOfSquares,
    largest: keepLargest([...left.largest, ...right.largest]),
  };
}

/** Kish's (1965) effective sample size: the number of equal payoffs that would be as informative. */
export function effectiveSampleSize({ sum, sumOfSquares }: Tail): number {
  const size = Math.round((sum * sum) / sumOfSquares);
  return Number.isFinite(size) ? size : 0;
}

/**
 * Whether a few paths carry the price. Hill's (1975) estimate of a Pareto tail's reciprocal index is above ½ where
 * the variance is infinite.
 */
export function isHeavy(tail: Tail): boolean {
  if (effectiveSampleSize(tail) < Math.min(100, tail.count / 10)) return true;
  // A few disasters among otherwise equal payoffs look like a steep tail, but carry little of the price.
  if (tail.count < LEAST_PATHS || effectiveSampleSize(tail) > 0.8 * tail.count) return false;
  const largest = keepLargest([...tail.largest]);
  return largest.reduce((total, value) => total + Math.log(value / largest[KEPT - 1]), 0) / (KEPT - 1) > 0.5;
}
