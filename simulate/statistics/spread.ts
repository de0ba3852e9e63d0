import type { Column, Kernel } from '../../src/kernel/kernel.js';
import { BINS, emptyHistogram } from './histogram.js';
import type { Layout } from './layout.js';
import type { Rows } from './rows.js';
import type { Summary } from './summary.js';

/** Gathers how each statistic is spread across paths: every value in a small run, and a histogram in a large one. */
export class Spread {
  private readonly histograms = new Map<string, Column>();
  private readonly empty = emptyHistogram();
  private readonly places: Column;
  private values = new Map<string, Float64Array[]>();
  private atOrBelow: Record<string, number> = {};

  constructor(
    private readonly kernel: Kernel,
    private readonly layout: Layout,
  ) {
    this.places = kernel.column();
    for (const name of Object.keys(layout.axes ?? {})) {
      const histogram = kernel.column(this.empty.length);
      histogram.set(this.empty);
      this.histograms.set(name, histogram);
    }
  }

  /** Takes the first `size` values of a row. A lone value may stand for several paths, as `weight` says. */
  add(name: string, rows: Rows, row: number, size: number, weight: number): void {
    const observed = this.layout.observed[name];
    if (observed !== undefined) {
      this.atOrBelow[name] = (this.atOrBelow[name] ?? 0) + weight * countAtOrBelow(rows.view(row, size), observed);
    }
    const [axis, histogram] = [this.layout.axes?.[name], this.histograms.get(name)];
    if (axis && histogram) {
      const [bins, places] = [histogram.byteOffset, this.places.byteOffset];
      this.kernel.routines.tally(bins, BINS, axis.middle, axis.scale, rows.address(row), places, weight, size);
      return;
    }
    const values = rows.view(row, size);
    const blocks = this.values.get(name) ?? [];
    blocks.push(weight === 1 ? values.slice() : new Float64Array(weight).fill(values[0]));
    this.values.set(name, blocks);
  }

  /** What was gathered since the last call. */
  take(): Pick<Summary, 'histograms' | 'values' | 'atOrBelow'> {
    const histograms: Record<string, Float64Array> = {};
    for (const [name, histogram] of this.histograms) {
      histograms[name] = histogram.slice();
      histogram.set(this.empty);
    }
    const taken = { histograms, values: Object.fromEntries(this.values), atOrBelow: this.atOrBelow };
    this.values = new Map();
    this.atOrBelow = {};
    return taken;
  }
}

function countAtOrBelow(values: Float64Array, limit: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) count += Number(values[i] <= limit);
  return count;
}
