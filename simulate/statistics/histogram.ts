/** Bins are equal in t / (1 + |t|), where t = (value − middle) / scale: fine in the middle, and with no end. */
export interface Axis {
  readonly middle: number;
  readonly scale: number;
}

export const BINS = 512;

/** A bin is three doubles: its count, its least value, and its greatest value negated. All three merge exactly. */
const BIN = 3;

interface Bin {
  readonly count: number;
  readonly least: number;
  readonly greatest: number;
}

export function emptyHistogram(): Float64Array {
  const histogram = new Float64Array(BIN * BINS).fill(Number.POSITIVE_INFINITY);
  for (let i = 0; i < histogram.length; i += BIN) histogram[i] = 0;
  return histogram;
}

export function addHistogram(into: Float64Array, other: Float64Array): void {
  for (let i = 0; i < into.length; i += BIN) {
    into[i] += other[i];
    if (other[i + 1] < into[i + 1]) into[i + 1] = other[i + 1];
    if (other[i + 2] < into[i + 2]) into[i + 2] = other[i + 2];
  }
}

function occupiedBins(histogram: Float64Array): Bin[] {
  const bins: Bin[] = [];
  for (let i = 0; i < histogram.length; i += BIN) {
    if (histogram[i] > 0) bins.push({ count: histogram[i], least: histogram[i + 1], greatest: -histogram[i + 2] });
  }
  return bins;
}

/** Values of a statistic across paths, by rank from 0. */
export interface Ranked {
  readonly count: number;
  at(rank: number): number;
}

/** Leaves out what is not finite. */
export function rankValues(values: Float64Array): Ranked {
  const sorted = values.slice().sort();
  let [from, to] = [0, sorted.length];
  while (to > 0 && !Number.isFinite(sorted[to - 1])) to--;
  while (from < to && !Number.isFinite(sorted[from])) from++;
  return { count: to - from, at: (rank) => sorted[from + rank] };
}

/** Spreads each bin's values evenly from its least to its greatest, which is exact for a bin of equal values. */
export function rankHistogram(histogram: Float64Array): Ranked {
  const bins = occupiedBins(histogram);
  return {
    count: bins.reduce((total, bin) => total + bin.count, 0),
    at(rank) {
      let [i, left] = [0, rank];
      while (left >= bins[i].count) left -= bins[i++].count;
      const { count, least, greatest } = bins[i];
      return count === 1 ? least : least + ((greatest - least) * left) / (count - 1);
    },
  };
}

/** Linear between ranks, as in R, NumPy and DuckDB's quantile_cont. There must be a value. */
export function quantileOf({ count, at }: Ranked, probability: number): number {
  const rank = probability * (count - 1);
  const below = at(Math.floor(rank));
  return below + (rank - Math.floor(rank)) * (at(Math.ceil(rank)) - below);
}

/** An axis for values like these: its scale is half their range from 5% to 95%, or failing that their size. */
export function axisFor(values: Float64Array): Axis {
  const ranked = rankValues(values);
  if (ranked.count === 0) return { middle: 0, scale: 1 };
  const middle = quantileOf(ranked, 0.5) + 0;
  const halfRange = (tail: number): number => (quantileOf(ranked, 1 - tail) - quantileOf(ranked, tail)) / 2;
  const scale = [halfRange(0.05), halfRange(0)].find((width) => width > 1e-12 * Math.abs(middle));
  return { middle, scale: scale ?? (Math.abs(middle) / 10 || 0.01) };
}
