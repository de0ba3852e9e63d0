import type { Kernel, Table } from '../kernel/kernel.js';
import { cubicWeights } from '../numerics/cubic.js';

type Curve = (x: number) => number;

/** A function is called at this many intervals, and cubics fill in the table's finer cells. */
const SAMPLES = 512;
const CELLS = 4096;
/** Where, in sample intervals from the start, a table is tested, and the error that it may have beside 1 or the value. */
const PROBES = [0.004, 0.06, 0.56, 1.56, 4.56];
const TOLERANCE = 1e-5;
/** Each further table covers this share of the last one's range. */
const ZOOM = 1 / 16;
const MOST_TABLES = 8;

/** Lagrange's cubic through the four samples nearest to each point. */
function sampled(f: Curve, from: number, to: number): Curve {
  const spacing = (to - from) / SAMPLES;
  const samples = Float64Array.from({ length: SAMPLES + 1 }, (_, i) => f(i === SAMPLES ? to : from + i * spacing));
  const weights = new Float64Array(4);
  return (x) => {
    const i = cubicWeights(weights, (x - from) / spacing, SAMPLES + 1);
    return (
      weights[0] * samples[i] + weights[1] * samples[i + 1] + weights[2] * samples[i + 2] + weights[3] * samples[i + 3]
    );
  };
}

/** What a table of `f` gives: a line across each cell. */
function asTabulated(f: Curve, from: number, to: number): Curve {
  const width = (to - from) / CELLS;
  return (x) => {
    const left = from + Math.floor((x - from) / width) * width;
    return f(left) + ((f(left + width) - f(left)) * (x - left)) / width;
  };
}

/**
 * Tables whose sum is `f`. One is usually enough. Prices can bend sharply next to a state's boundary, at `from`, so
 * while they miss there, another table corrects the first part of the range, and is zero beyond it.
 */
export function tabulate(kernel: Kernel, f: Curve, from: number, to: number): Table[] {
  let smooth = sampled(f, from, to);
  const tables = [kernel.table(smooth, from, to, CELLS)];
  for (let end = to; tables.length < MOST_TABLES; ) {
    const coarse = asTabulated(smooth, from, end);
    const probes = PROBES.map((intervals) => from + (intervals * (end - from)) / SAMPLES);
    if (!probes.some((x) => Math.abs(coarse(x) - f(x)) > TOLERANCE * Math.max(1, Math.abs(f(x))))) break;
    end = from + ZOOM * (end - from);
    const fine = sampled(f, from, end);
    const lastCell = end - (1.5 * (end - from)) / CELLS;
    tables.push(kernel.table((x) => (x < lastCell ? fine(x) - coarse(x) : 0), from, end, CELLS));
    smooth = fine;
  }
  return tables;
}
