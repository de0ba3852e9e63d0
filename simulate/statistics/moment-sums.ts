import type { Kernel } from '../../src/kernel/kernel.js';
import type { Histories } from '../../src/paths/histories.js';
import { type Groups, type Layout, momentNames, noiseOf } from './layout.js';
import { LaneSums, Rows, TILE } from './rows.js';
import type { Spread } from './spread.js';

/** Columns that are refilled each year. */
export type LastYear = Pick<Histories, 'year' | 'logReturns' | 'logPriceDividend' | 'excluded'>;

/** Adds a group's totals and cross-products over the block's lanes to the run's sums. */
export type CrossProducts = (offset: number, counts: number, sums: number, width: number) => void;

type Series = Groups['series'][number] & {
  readonly statistics: readonly string[];
  /** The address of the last year's values. */
  readonly column: number;
  /** Row 0 is the year before the tile. */
  readonly tile: Rows;
  readonly sums: LaneSums;
  /** False while the whole block has stayed at the centre: its sums are then zero, and cost nothing. */
  moved: boolean;
};

const POWER_ROWS = 4;
const PAIR_ROWS = 3;

/** For each path of a block, the sums behind the moments of every series. */
export class MomentSums {
  private readonly series: readonly Series[];
  /** Of years, and of pairs of successive years. */
  private readonly counts: LaneSums;
  private readonly excluded: Rows;
  private readonly described: Rows;
  /** The address of the last year's marks, or 0 where no year is left out. */
  private readonly marks: number;
  private size = 0;
  private staged = 0;
  private summed = 0;
  private summedBeforeBatch = 0;

  constructor(
    private readonly kernel: Kernel,
    { batches }: Layout,
    groups: Groups,
    source: LastYear,
  ) {
    this.series = groups.series.map((series) => ({
      ...series,
      column: source.year[series.name].byteOffset,
      statistics: momentNames(series.name),
      tile: new Rows(kernel, 1 + TILE),
      sums: new LaneSums(kernel, POWER_ROWS + PAIR_ROWS, batches),
      moved: false,
    }));
    this.marks = source.excluded?.byteOffset ?? 0;
    this.counts = new LaneSums(kernel, 2, batches);
    this.excluded = new Rows(kernel, 1 + TILE);
    this.described = new Rows(kernel, momentNames('excessReturn').length);
  }

  start(size: number): void {
    this.size = size;
    this.summed = 0;
    this.summedBeforeBatch = 0;
    this.counts.clear();
    this.excluded.fill(0, 1);
    for (const series of this.series) {
      if (!series.moved) continue;
      series.sums.clear();
      series.tile.fill(0, 0);
      series.moved = false;
    }
  }

  addYear(): void {
    const { stageYear } = this.kernel.routines;
    const row = ++this.staged;
    for (const series of this.series) {
      if (stageYear(series.tile.address(row), series.column, series.centre, this.size)) {
        series.moved = true;
      }
    }
    if (this.marks) stageYear(this.excluded.address(row), this.marks, 0, this.size);
    if (row === TILE) this.sumTile();
  }

  private sumTile(): void {
    const { addYears, addKeptYears, countKeptYears } = this.kernel.routines;
    const { staged, size, excluded } = this;
    for (const { moved, sums, tile } of this.series) {
      if (!moved) continue;
      if (this.marks) addKeptYears(sums.batch.address(), tile.address(), excluded.address(), staged, size);
      else addYears(sums.batch.address(), tile.address(), staged, this.summed === 0 ? 1 : 0, size);
      tile.raise(staged, 1);
    }
    if (this.marks) {
      countKeptYears(this.counts.batch.address(), excluded.address(), staged, size);
      excluded.raise(staged, 1);
    }
    this.summed += staged;
    this.staged = 0;
  }

  /** A pair that spans two batches belongs to the later one. */
  endBatch(cross: CrossProducts): void {
    if (this.staged > 0) this.sumTile();
    const counts = this.counts.batch;
    if (!this.marks) {
      const years = this.summed - this.summedBeforeBatch;
      counts.fill(0, years);
      counts.fill(1, this.summedBeforeBatch === 0 ? years - 1 : years);
    }
    for (const { years, pairs, sums, moved } of this.series) {
      cross(years.offset, counts.address(0), sums.batch.address(0), moved ? years.width : 1);
      cross(pairs.offset, counts.address(1), sums.batch.address(POWER_ROWS), moved ? pairs.width : 1);
      sums.endBatch(this.size);
    }
    this.counts.endBatch(this.size);
    this.summedBeforeBatch = this.summed;
  }

  /** Hands each path's own statistics to `spread`. */
  describe(spread: Spread): void {
    const { described, size } = this;
    for (const { statistics, sums, centre, moved } of this.series) {
      const distinct = moved || this.marks ? size : 1;
      const [counts, noise] = [this.counts.path.address(), noiseOf(centre)];
      this.kernel.routines.describePaths(described.address(), counts, sums.path.address(), centre, noise, distinct);
      for (const [row, name] of statistics.entries()) spread.add(name, described, row, distinct, size / distinct);
    }
  }
}
