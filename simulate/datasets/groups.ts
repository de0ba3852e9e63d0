import type { Cells, Field, Rows, TableWriter } from './table.js';

/** A column of a row group. A missing number is NaN. It is overwritten by the next group. */
export type GroupColumn = Float64Array | (string | null)[];

/** Large enough for readers to be quick, and small enough to hold several copies of while it is encoded. */
const GROUP_ROWS = 65_536;

function copyCells(from: Cells, start: number, count: number, to: GroupColumn, at: number): void {
  if (from instanceof Float64Array && to instanceof Float64Array) {
    to.set(from.subarray(start, start + count), at);
    return;
  }
  const missing = to instanceof Float64Array ? Number.NaN : null;
  for (let i = 0; i < count; i++) (to as unknown[])[at + i] = from[start + i] ?? missing;
}

/** Whole numbers in 64 bits, written as two halves since making a BigInt of each is slow. NaN becomes 0. */
export function toInt64(values: Float64Array): BigInt64Array {
  const halves = new Int32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    halves[2 * i] = values[i];
    halves[2 * i + 1] = Math.floor(values[i] / 2 ** 32);
  }
  return new BigInt64Array(halves.buffer);
}

/** Gathers rows into groups of one size, so that a file's layout does not depend on how its rows arrive. */
export function inGroups(
  fields: readonly Field[],
  writeGroup: (columns: GroupColumn[]) => Promise<void>,
  close: () => Promise<void>,
): TableWriter {
  const group: GroupColumn[] = fields.map(({ type }) => (type === 'text' ? [] : new Float64Array(GROUP_ROWS)));
  let held = 0;
  return {
    async write(rows: Rows) {
      if (!('columns' in rows)) throw new TypeError('these rows were encoded for a CSV');
      for (let start = 0; start < rows.count; ) {
        const count = Math.min(rows.count - start, GROUP_ROWS - held);
        for (const [j, column] of group.entries()) copyCells(rows.columns[j], start, count, column, held);
        start += count;
        held = (held + count) % GROUP_ROWS;
        if (held === 0) await writeGroup(group);
      }
    },
    async finish() {
      if (held > 0) await writeGroup(group.map((column) => column.slice(0, held)));
      await close();
    },
  };
}
