import type { Column, Kernel } from '../kernel/kernel.js';

/** What adds up over time: logs and counts. `bill` and `equity` are gross log returns. */
export interface Flows {
  readonly consumptionGrowth: Column;
  readonly dividendGrowth?: Column;
  readonly bill?: Column;
  readonly equity?: Column;
  readonly logSdf: Column;
  readonly disasters: Column;
}

/** Sums flows over the equal parts of a span, and turns the sums into that span's series. */
export class Totals {
  readonly flows: Flows;
  readonly series: Readonly<Record<string, Column>>;
  /** The lanes of `series.billReturn` that need no computing again. */
  private billsKnown = 0;
  private readonly sums: (readonly [total: Column, part: Column])[] = [];

  constructor(
    private readonly kernel: Kernel,
    source: Flows,
    parts: number,
    private readonly billIsConstant = false,
  ) {
    const totalOf = (part: Column): Column => {
      if (parts === 1) return part;
      const total = kernel.column();
      this.sums.push([total, part]);
      return total;
    };
    const { dividendGrowth, bill, equity } = source;
    this.flows = {
      consumptionGrowth: totalOf(source.consumptionGrowth),
      dividendGrowth: dividendGrowth && totalOf(dividendGrowth),
      bill: bill && totalOf(bill),
      equity: equity && totalOf(equity),
      logSdf: totalOf(source.logSdf),
      disasters: totalOf(source.disasters),
    };
    this.series = {
      consumptionGrowth: this.flows.consumptionGrowth,
      ...(this.flows.dividendGrowth && { dividendGrowth: this.flows.dividendGrowth }),
      ...(bill && { billReturn: kernel.column() }),
      ...(equity && { equityReturn: kernel.column() }),
      ...(bill && equity && { excessReturn: kernel.column() }),
      sdf: kernel.column(),
      disasters: this.flows.disasters,
    };
  }

  /** Takes in the source as part number `index` of the span. */
  add(index: number): void {
    for (const [total, part] of this.sums) {
      if (index === 0) total.set(part);
      else this.kernel.addScaled(total, 1, part);
    }
  }

  finish(): void {
    const { kernel, flows, series } = this;
    kernel.exp(series.sdf, flows.logSdf);
    if (flows.bill && kernel.size > this.billsKnown) kernel.exp(series.billReturn, flows.bill, -1);
    if (this.billIsConstant) this.billsKnown = kernel.size;
    if (flows.equity) kernel.exp(series.equityReturn, flows.equity, -1);
    if (flows.bill && flows.equity)
      kernel.combine(series.excessReturn, 0, 1, series.equityReturn, -1, series.billReturn);
  }
}
