import { brent } from '../../src/numerics/roots.js';
import type { Axis, Boundary, StressRow } from './output.js';

/** One column between two neighbouring points of an axis. */
export interface Stretch {
  readonly axis: Axis;
  readonly tolerance: number;
  /** The share of the axis to which a boundary is refined. */
  readonly precision: number;
  rowAt(value: number): StressRow;
}

export function isWithin({ relativeError }: StressRow, tolerance: number): boolean {
  return relativeError !== null && Math.abs(relativeError) <= tolerance;
}

function resolutionOf({ axis: { values }, precision }: Stretch): number {
  return precision * (values[values.length - 1] - values[0]);
}

/**
 * Narrows two rows on which `sign` differs, the first not above 0 and the second above it. Brent's method bisects where
 * there is no error to interpolate, and takes a few steps where there is. Whole numbers are only bisected.
 */
function narrowed(stretch: Stretch, rows: StressRow[], sign: (row: StressRow) => number): StressRow[] {
  const { axis, rowAt } = stretch;
  const pair = [...rows];
  const place = (row: StressRow): number => row.parameters[axis.name];
  const visit = (value: number): number => {
    const row = pair.find((known) => place(known) === value) ?? rowAt(value);
    pair[sign(row) > 0 ? 1 : 0] = row;
    return sign(row);
  };
  const gap = (): number => Math.abs(place(pair[1]) - place(pair[0]));
  if (axis.whole) while (gap() > 1) visit(Math.floor((place(pair[0]) + place(pair[1])) / 2));
  else brent(visit, place(pair[0]), place(pair[1]), resolutionOf(stretch));
  return pair;
}

function boundary(stretch: Stretch, inside: StressRow, outside: StressRow): Boundary {
  const { axis, tolerance } = stretch;
  const size = ({ relativeError }: StressRow): number => Math.abs(relativeError ?? 2 * tolerance);
  // The errors just inside the tolerance that are as good as a root. One interpolation often lands among them.
  const slope = (size(outside) - size(inside)) / Math.abs(outside.parameters[axis.name] - inside.parameters[axis.name]);
  const band = Math.min(slope * resolutionOf(stretch), tolerance / 200);
  const excess = (row: StressRow): number => {
    const over = size(row) - tolerance;
    return over <= 0 && over >= -band ? 0 : over + band / 2;
  };
  const [{ approximation, quantity, parameters }, { missing }] = narrowed(stretch, [inside, outside], excess);
  const within = inside.parameters[axis.name] < outside.parameters[axis.name] ? 'below' : 'above';
  return { approximation, quantity, axis: axis.name, parameters, within, cause: missing ?? 'tolerance' };
}

/** The boundaries between two neighbours, in rising order. An error that changes sign may hold in a window between them. */
export function boundariesBetween(stretch: Stretch, low: StressRow, high: StressRow): Boundary[] {
  const [holdsLow, holdsHigh] = [low, high].map((row) => isWithin(row, stretch.tolerance));
  if (holdsLow !== holdsHigh) return [holdsLow ? boundary(stretch, low, high) : boundary(stretch, high, low)];
  const [lowError, highError] = [low.relativeError ?? 0, high.relativeError ?? 0];
  if (holdsLow || !(lowError * highError < 0)) return [];
  // A bounded sign, since the error also changes sign at a pole, where the exact value crosses 0.
  const sign = ({ relativeError }: StressRow): number => Math.atan(relativeError ?? 1);
  const pair = narrowed(stretch, lowError < 0 ? [low, high] : [high, low], sign);
  const middle = pair.find((row) => isWithin(row, stretch.tolerance));
  return middle ? [boundary(stretch, middle, low), boundary(stretch, middle, high)] : [];
}
