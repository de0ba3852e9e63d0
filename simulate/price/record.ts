import { InputError } from '../../src/errors.js';
import { BLOCK, type Column, type Kernel } from '../../src/kernel/kernel.js';
import type { DiscountedPaths } from '../../src/paths/discounted.js';

/** 256 paths of this many values each take 200 MB. */
const MAX_VALUES = 100_000;

/**
 * One path, with an entry for time 0 and for the end of each step: `time`; `consumption`, `dividend` and, where it
 * exists, `price`, each over its value at time 0; `disasters`, the count so far; and each state by its name.
 */
export type PathColumns = Readonly<Record<string, Float64Array>>;

/** A claim of the user's own. */
export interface Payoff {
  /** When it pays, in years. */
  readonly maturity: number;
  /** What it pays, given the path up to then. The arrays are reused. */
  pay(path: PathColumns): number;
}

/** Keeps the history of a block of paths, for payoffs that read it. */
export class PathRecord {
  private readonly times: Float64Array;
  private readonly logConsumption: Column;
  private readonly disasters: Column;
  private readonly level: Column;
  private readonly series: { name: string; column: Column; isLog: boolean; history: Float64Array }[];
  private length = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly paths: DiscountedPaths,
    stateNames: readonly string[],
    logPrice: Column | undefined,
    steps: number,
  ) {
    this.logConsumption = kernel.column();
    this.disasters = kernel.column();
    this.level = kernel.column();
    const logs = {
      consumption: this.logConsumption,
      dividend: paths.logDividend,
      ...(logPrice && { price: logPrice }),
    };
    const plain = [
      ['disasters', this.disasters] as const,
      ...stateNames.map((name) => [name, paths.paths.step.after[name]] as const),
    ];
    const columns = [...Object.entries(logs), ...plain];
    if (columns.length * steps > MAX_VALUES) {
      throw new InputError(
        'payoffs: a path would hold over 100,000 values. Take fewer steps a year, or a shorter maturity.',
      );
    }
    this.times = new Float64Array(steps + 1);
    this.series = columns.map(([name, column], i) => ({
      name,
      column,
      isLog: i < columns.length - plain.length,
      history: new Float64Array(BLOCK * (steps + 1)),
    }));
  }

  start(): void {
    this.length = 0;
    this.logConsumption.fill(0);
    this.disasters.fill(0);
    this.append();
  }

  advance(): void {
    if (this.length === this.times.length) return;
    const { step } = this.paths.paths;
    this.kernel.addScaled(this.logConsumption, 1, step.logGrowth);
    this.kernel.addScaled(this.disasters, 1, step.disasters);
    this.append();
  }

  /** Writes what each path pays now. */
  pay(out: Column, name: string, payoff: Payoff, firstPath: number): void {
    const { length, times } = this;
    for (let lane = 0; lane < this.kernel.size; lane++) {
      const path: Record<string, Float64Array> = { time: times.subarray(0, length) };
      const from = lane * times.length;
      for (const series of this.series) path[series.name] = series.history.subarray(from, from + length);
      out[lane] = payoff.pay(path);
      if (!Number.isFinite(out[lane])) {
        const columns = Object.keys(path).join(', ');
        throw new InputError(
          `payoffs.${name}: pays ${out[lane]} on path ${firstPath + lane}. Return a finite number, from the columns ${columns}.`,
        );
      }
    }
  }

  private append(): void {
    const { kernel, level, length, times } = this;
    for (const { column, isLog, history } of this.series) {
      if (isLog) kernel.exp(level, column);
      const values = isLog ? level : column;
      for (let lane = 0; lane < kernel.size; lane++) history[lane * times.length + length] = values[lane];
    }
    times[this.length++] = this.paths.time;
  }
}
