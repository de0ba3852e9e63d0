import type { Column, Kernel } from '../../src/kernel/kernel.js';
import { type Groups, type Layout, noiseOf, regressionNames, WIDTHS } from './layout.js';
import type { CrossProducts, LastYear } from './moment-sums.js';
import { LaneSums, Rows, TILE } from './rows.js';
import type { Spread } from './spread.js';

type Regression = Groups['regressions'][number] & { statistics: readonly string[]; outcome: Rows; sums: LaneSums };

/**
 * For each path of a block, the sums behind Wachter's (2013) long-horizon regressions: log excess returns and log
 * consumption growth, summed over the years after a year's end, on log P/D at that year's end.
 */
export class RegressionSums {
  private readonly regressions: readonly Regression[];
  /** The rows above the tile, which hold the years in which its windows start. */
  private readonly memory: number;
  private readonly logPrice: Rows;
  /** These three hold running sums, so that a window is a difference. */
  private readonly excessReturn: Rows;
  private readonly growth: Rows;
  private readonly excluded: Rows;
  private readonly described: Rows;
  private readonly logs: Column;
  private readonly centres: { logPrice: number; excessReturn: number; growth: number };
  private size = 0;
  private staged = 0;
  private summed = 0;

  constructor(
    private readonly kernel: Kernel,
    { batches, horizons, series }: Layout,
    groups: Groups,
    private readonly source: LastYear,
  ) {
    this.memory = Math.max(...horizons);
    const tile = (): Rows => new Rows(kernel, this.memory + TILE);
    [this.logPrice, this.excessReturn, this.growth, this.excluded] = [tile(), tile(), tile(), tile()];
    this.regressions = groups.regressions.map((regression) => ({
      ...regression,
      statistics: regressionNames(regression.name, regression.horizon),
      outcome: regression.name === 'excessReturn' ? this.excessReturn : this.growth,
      sums: new LaneSums(kernel, WIDTHS.windows, batches),
    }));
    this.described = new Rows(kernel, 2);
    this.logs = kernel.column();

    // Any centre near the data will do. The kernel's log is used since it is the same on every machine.
    const centre = Object.fromEntries(series.map(({ name, centre }) => [name, centre]));
    const { logs } = this;
    logs.set([centre.priceDividend, (1 + centre.equityReturn) / (1 + centre.billReturn)]);
    kernel.log(logs, logs);
    this.centres = { logPrice: logs[0], excessReturn: logs[1], growth: centre.consumptionGrowth };
  }

  start(size: number): void {
    this.size = size;
    this.summed = 0;
    for (const tile of [this.excessReturn, this.growth, this.excluded]) tile.fill(this.memory - 1, 0);
    for (const { sums } of this.regressions) sums.clear();
  }

  addYear(): void {
    const { year, logReturns, logPriceDividend, excluded } = this.source;
    const { equity, bill } = logReturns;
    if (!equity || !bill || !logPriceDividend) throw new TypeError('the regressions need both returns and P/D');
    const { kernel, size, centres, logs } = this;
    const { stageYear, stageRunningSum } = kernel.routines;
    const row = this.memory + this.staged++;
    stageYear(this.logPrice.address(row), logPriceDividend.byteOffset, centres.logPrice, size);
    kernel.combine(logs, 0, 1, equity, -1, bill);
    stageRunningSum(this.excessReturn.address(row), logs.byteOffset, centres.excessReturn, size);
    stageRunningSum(this.growth.address(row), year.consumptionGrowth.byteOffset, centres.growth, size);
    if (excluded) stageRunningSum(this.excluded.address(row), excluded.byteOffset, 0, size);
    if (this.staged === TILE) this.sumTile();
  }

  /** Adds the windows that end in the tile. */
  private sumTile(): void {
    const { staged, memory, size } = this;
    for (const { horizon, outcome, sums } of this.regressions) {
      const tooEarly = Math.max(0, horizon - this.summed);
      if (tooEarly >= staged) continue;
      const row = memory + tooEarly - horizon;
      const [x, y] = [this.logPrice.address(row), outcome.address(row)];
      const excluded = this.source.excluded ? this.excluded.address(row) : 0;
      this.kernel.routines.addWindows(sums.batch.address(), x, y, excluded, horizon, staged - tooEarly, size);
    }
    for (const tile of [this.logPrice, this.excessReturn, this.growth]) tile.raise(staged, memory);
    if (this.source.excluded) this.excluded.raise(staged, memory);
    this.summed += staged;
    this.staged = 0;
  }

  /** A window belongs to the batch in which it ends. */
  endBatch(cross: CrossProducts): void {
    if (this.staged > 0) this.sumTile();
    for (const { windows, sums } of this.regressions) {
      cross(windows.offset, sums.batch.address(0), sums.batch.address(1), windows.width);
      sums.endBatch(this.size);
    }
  }

  /** Hands each path's own slopes and R² to `spread`. */
  describe(spread: Spread): void {
    for (const { statistics, sums } of this.regressions) {
      this.kernel.routines.regressPaths(this.described.address(), sums.path.address(), noiseOf(1), this.size);
      for (const [row, name] of statistics.entries()) spread.add(name, this.described, row, this.size, 1);
    }
  }
}
