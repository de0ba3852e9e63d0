import { encodeRows } from '../../simulate/datasets/dataset.js';
import type { Field, Format, Rows } from '../../simulate/datasets/table.js';
import type { Axis, StressRow } from './output.js';

const FIELDS = [
  { name: 'approximation', type: 'text' },
  { name: 'quantity', type: 'text' },
  { name: 'approximate', type: 'number', nullable: true },
  { name: 'exact', type: 'number', nullable: true },
  { name: 'relativeError', type: 'number', nullable: true },
  { name: 'se', type: 'number', nullable: true },
  { name: 'missing', type: 'text', nullable: true },
  { name: 'reason', type: 'text', nullable: true },
] as const;

/** A dataset's columns: one for each axis, and then a row's other fields. A state that has a field's name is marked. */
export function fieldsOf(axes: readonly Axis[]): Field[] {
  const heading = (name: string): string => (FIELDS.some((field) => field.name === name) ? `state.${name}` : name);
  return [...axes.map(({ name }): Field => ({ name: heading(name), type: 'number', nullable: true })), ...FIELDS];
}

export function encodeTable(format: Format, axes: readonly Axis[], rows: readonly StressRow[]): Rows {
  return encodeRows(format, fieldsOf(axes), [
    ...axes.map(({ name }) => Float64Array.from(rows, ({ parameters }) => parameters[name] ?? Number.NaN)),
    ...FIELDS.map(({ name, type }) =>
      type === 'text'
        ? rows.map((row) => row[name] ?? null)
        : Float64Array.from(rows, (row) => (row[name] as number | null) ?? Number.NaN),
    ),
  ]);
}
