import type { Column, StressRow, Axis as Swept } from '../../../validate/stress/output.js';
import { type Axis, MOST_LABELS, type Rows } from '../figure.js';
import { unitOf } from '../units.js';

/** A swept parameter or state, on a figure's axis. */
export interface Placed {
  readonly swept: Swept;
  readonly axis: Axis;
  of(value: number): number;
  /** Where the cells around these values meet, with the outer ends: one more than the values. */
  edges(values: readonly number[]): number[];
}

export function placed(swept: Swept): Placed {
  const { name, kind, whole, labels } = swept;
  // A parameter keeps the name and the units that it has in a scenario.
  const { title, of } = kind === 'state' ? unitOf(name) : { title: name, of: (value: number): number => value };
  return {
    swept,
    axis: { title, whole, ...(labels && labels.length <= MOST_LABELS && { labels }) },
    of,
    edges(values) {
      const inner = values.slice(1).map((value, i) => (value + values[i]) / 2);
      const [first, last] = [values[0], values[values.length - 1]];
      if (inner.length === 0) return [first - 0.5, first + 0.5].map(of);
      return [2 * first - inner[0], ...inner, 2 * last - inner[inner.length - 1]].map(of);
    },
  };
}

export function groupedBy(rows: readonly StressRow[], field: keyof Column): StressRow[][] {
  const groups = new Map<string, StressRow[]>();
  for (const row of rows) {
    if (!groups.has(row[field])) groups.set(row[field], []);
    groups.get(row[field])?.push(row);
  }
  return [...groups.values()];
}

/** As `--out` names the columns, in decimals. */
export function errorRows(axes: readonly string[], rows: readonly StressRow[]): Rows {
  const fields = ['approximation', 'quantity', 'approximate', 'exact', 'relativeError', 'se', 'missing'] as const;
  return [
    [...axes, ...fields],
    ...rows.map((row) => [...axes.map((name) => row.parameters[name]), ...fields.map((field) => row[field])]),
  ];
}
