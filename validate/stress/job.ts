import type { Rows } from '../../simulate/datasets/table.js';
import type { Job } from '../../simulate/jobs/job.js';
import { boundariesBetween, isWithin } from './boundaries.js';
import { Evaluator } from './evaluate.js';
import type { Boundary, Column, StressRow, Tally } from './output.js';
import { type Plan, pointAt, pointCount, pointsPerChunk, sweptColumns } from './plan.js';
import { encodeTable } from './table.js';

export interface SweepSummary {
  readonly baseline: StressRow[];
  readonly rows: StressRow[];
  /** The first MOST_BOUNDARIES, and one more if any were left out. */
  readonly boundaries: Boundary[];
  readonly tallies: Tally[];
}

export const MOST_BOUNDARIES = 100_000;
/** Of the length of the axis. A contour has many points and needs fewer digits. */
const PRECISION = { line: 1e-7, grid: 2e-4 };

function worse(first: StressRow | null, second: StressRow | null): StressRow | null {
  const size = (row: StressRow | null): number => (row === null ? -1 : Math.abs(row.relativeError ?? 0));
  return size(second) > size(first) ? second : first;
}

function tallyOf({ approximation, quantity }: Column, rows: readonly StressRow[], tolerance: number): Tally {
  return {
    approximation,
    quantity,
    points: rows.length,
    within: rows.filter((row) => isWithin(row, tolerance)).length,
    missing: rows.filter(({ missing }) => missing).length,
    worst: rows.filter(({ relativeError }) => relativeError !== null).reduce(worse, null),
  };
}

/** The rows of some points, one list a point, and the boundaries between each point and the one before it. */
function sweep(plan: Plan, evaluator: Evaluator, first: number, end: number): [StressRow[][], Boundary[]] {
  const { tolerance, crossed } = plan;
  const precision = crossed ? PRECISION.grid : PRECISION.line;
  const columns = sweptColumns(plan);
  const lists: StressRow[][] = [];
  const boundaries: Boundary[] = [];
  for (let number = first; number < end; number++) {
    const { coordinates, axis, index } = pointAt(plan, number);
    const rows = evaluator.rowsAt(coordinates, columns);
    if (index > 0 && !axis.labels) {
      const before = lists.at(-1) ?? evaluator.rowsAt(pointAt(plan, number - 1).coordinates, columns);
      for (const [c, column] of columns.entries()) {
        const rowAt = (value: number): StressRow =>
          evaluator.rowsAt({ ...coordinates, [axis.name]: value }, [column])[0];
        boundaries.push(...boundariesBetween({ axis, tolerance, precision, rowAt }, before[c], rows[c]));
      }
    }
    lists.push(rows);
  }
  return [lists, boundaries];
}

/** Chunk 0 is the scenario's own point, and the sweep's points follow in order. */
export function chunkCount(plan: Plan): number {
  return 1 + Math.ceil(pointCount(plan) / pointsPerChunk(plan));
}

export const job: Job<Plan, SweepSummary, Rows> = {
  name: 'stress',
  module: import.meta.url,
  prepare(plan, plugins) {
    const size = pointsPerChunk(plan);
    return (chunk) => {
      // A model remembers its work, and no chunk may depend on which others its worker ran.
      const evaluator = new Evaluator(plan, plugins);
      const baseline = chunk === 0 ? evaluator.rowsAt({}, plan.columns) : [];
      const [lists, boundaries] =
        chunk === 0 ? [[], []] : sweep(plan, evaluator, (chunk - 1) * size, Math.min(chunk * size, pointCount(plan)));
      const rows = [...(plan.withBaseline ? baseline : []), ...lists.flat()];
      const tallies = sweptColumns(plan).map((column, c) =>
        tallyOf(
          column,
          lists.map((list) => list[c]),
          plan.tolerance,
        ),
      );
      return {
        summary: { baseline, rows: plan.keepsRows ? rows : [], boundaries, tallies },
        piece: plan.format && rows.length > 0 ? encodeTable(plan.format, plan.axes, rows) : undefined,
      };
    };
  },
  merge: (left, right) => ({
    baseline: left.baseline,
    rows: left.rows.concat(right.rows),
    boundaries: left.boundaries.concat(right.boundaries).slice(0, MOST_BOUNDARIES + 1),
    tallies: left.tallies.map((tally, c) => {
      const other = right.tallies[c];
      return {
        ...tally,
        points: tally.points + other.points,
        within: tally.within + other.within,
        missing: tally.missing + other.missing,
        worst: worse(tally.worst, other.worst),
      };
    }),
  }),
};
