import type { Column, Kernel } from '../../src/kernel/kernel.js';
import { groupsOf, type Layout } from './layout.js';
import { type CrossProducts, type LastYear, MomentSums } from './moment-sums.js';
import { RegressionSums } from './regression-sums.js';
import { Spread } from './spread.js';
import { addBranch, type Branch, type Summary } from './summary.js';

/** Turns the years of successive blocks of paths into a summary. */
export class Accumulator {
  private readonly parts: readonly (MomentSums | RegressionSums)[];
  private readonly spread: Spread;
  private readonly sums: Column;
  private readonly cross: CrossProducts;
  private readonly branches: Branch[] = [];
  private block = 0;
  private size = 0;
  private years = 0;
  private batch = 0;

  constructor(
    kernel: Kernel,
    private readonly layout: Layout,
    source: LastYear,
  ) {
    const groups = groupsOf(layout);
    const regressions = layout.horizons.length > 0 ? [new RegressionSums(kernel, layout, groups, source)] : [];
    this.parts = [new MomentSums(kernel, layout, groups, source), ...regressions];
    this.spread = new Spread(kernel, layout);
    this.sums = kernel.column(groups.length);
    const [out, ones] = [this.sums.byteOffset, kernel.column().fill(1).byteOffset];
    this.cross = (offset, counts, sums, width) => {
      kernel.routines.addCrossProducts(out + 8 * offset, ones, counts, sums, width, this.size);
    };
  }

  /** Begins the block of this number, which holds `size` paths. */
  start(block: number, size: number): void {
    this.block = block;
    this.size = size;
    this.years = 0;
    this.batch = 0;
    this.sums.fill(0);
    for (const part of this.parts) part.start(size);
  }

  /** Takes the year that the source now holds. The last year ends the block. */
  addYear(): void {
    const { years, batches } = this.layout;
    for (const part of this.parts) part.addYear();
    if (++this.years < Math.floor(((this.batch + 1) * years) / batches)) return;
    for (const part of this.parts) part.endBatch(this.cross);
    if (++this.batch < batches) return;
    for (const part of this.parts) part.describe(this.spread);
    addBranch(this.branches, { first: this.block, size: 1, summary: this.sums.slice() });
  }

  /** The summary of the blocks since the last call. */
  take(): Summary {
    return { branches: this.branches.splice(0), ...this.spread.take() };
  }
}
