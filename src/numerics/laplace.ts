import { NoSolution } from '../errors.js';

export type Complex = readonly [re: number, im: number];

export function multiply([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

export function divide([a, b]: Complex, [c, d]: Complex): Complex {
  const norm = c * c + d * d;
  return [(a * c + b * d) / norm, (b * c - a * d) / norm];
}

export function exponential([re, im]: Complex): Complex {
  const size = Math.exp(re);
  return [size * Math.cos(im), size * Math.sin(im)];
}

/** Aliasing costs exp(−DAMPING), and rounding is magnified by exp(DAMPING / 2). */
const DAMPING = 24;
const AVERAGED = 16;
const FEWEST_TERMS = 32;
const MOST_TERMS = 16384;

/** The binomial average of the last partial sums, which cancels the swing of an alternating series. */
function eulerAverage(partialSums: readonly number[]): number {
  const last = partialSums.slice(-AVERAGED - 1);
  for (let count = AVERAGED; count > 0; count--) {
    for (let i = 0; i < count; i++) last[i] = (last[i] + last[i + 1]) / 2;
  }
  return last[0];
}

/**
 * f(time) from its Laplace transform, for an f that grows no faster than a polynomial: the trapezoid rule on the
 * Bromwich line with Euler summation (Abate and Whitt 1995). The terms double until the answer settles to the
 * relative `tolerance`. `transform` is called at points 0, 1, 2, … up the line, which depend on `time` alone.
 */
export function invertLaplace(
  transform: (at: Complex, index: number) => Complex,
  time: number,
  tolerance: number,
): number {
  const scale = Math.exp(DAMPING / 2) / time;
  const partialSums: number[] = [];
  let total = 0;
  let previous = Number.NaN;
  for (let terms = FEWEST_TERMS; terms <= MOST_TERMS; terms *= 2) {
    for (let index = partialSums.length; index < terms; index++) {
      const [re] = transform([DAMPING / (2 * time), (Math.PI * index) / time], index);
      total += index === 0 ? re / 2 : index % 2 ? -re : re;
      partialSums.push(total);
    }
    const value = scale * eulerAverage(partialSums);
    if (Math.abs(value - previous) <= tolerance * Math.abs(value)) return value;
    previous = value;
  }
  throw new NoSolution('the inversion of its Laplace transform does not settle at these parameters');
}
