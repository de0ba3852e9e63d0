import { BLOCK, type Kernel } from '../../src/kernel/kernel.js';

/** A block's lanes and one spare cache line, in doubles, as src/kernel/assembly/statistics.ts expects. */
const ROW = BLOCK + 8;

/** The years that are staged before they are summed. */
export const TILE = 20;

/** Rows of one value for each lane, adjacent in the kernel's memory. */
export class Rows {
  readonly values: Float64Array;
  private readonly start: number;

  constructor(kernel: Kernel, count: number) {
    this.values = kernel.column(count * ROW);
    this.start = this.values.byteOffset;
  }

  /** Where a row starts, for the kernel's routines. */
  address(row = 0): number {
    return this.start + 8 * ROW * row;
  }

  view(row: number, size: number): Float64Array {
    return this.values.subarray(row * ROW, row * ROW + size);
  }

  fill(row: number, value: number): void {
    this.values.fill(value, row * ROW, (row + 1) * ROW);
  }

  /** Copies `count` rows, from `row` on, to the top. */
  raise(row: number, count: number): void {
    this.values.copyWithin(0, row * ROW, (row + count) * ROW);
  }
}

/** Sums for each lane over the current batch of years, and over the whole path. They are one where a path is one batch. */
export class LaneSums {
  readonly batch: Rows;
  readonly path: Rows;

  constructor(
    kernel: Kernel,
    private readonly count: number,
    batches: number,
  ) {
    this.batch = new Rows(kernel, count);
    this.path = batches > 1 ? new Rows(kernel, count) : this.batch;
  }

  clear(): void {
    this.path.values.fill(0);
  }

  endBatch(size: number): void {
    if (this.path === this.batch) return;
    const [from, to] = [this.batch.values, this.path.values];
    for (let row = 0; row < this.count; row++) {
      for (let i = row * ROW; i < row * ROW + size; i++) to[i] += from[i];
    }
    from.fill(0);
  }
}
