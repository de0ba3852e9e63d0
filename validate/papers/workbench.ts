import { setImmediate } from 'node:timers/promises';
import { type CalibrateOptions, type CalibrateOutput, calibrate } from '../../calibrate/calibrate.js';
import type { SimulateOutput } from '../../simulate/ensemble/finish.js';
import type { RunOptions } from '../../simulate/jobs/job.js';
import { type SimulateOptions, simulate } from '../../simulate/simulate.js';
import type { Results } from '../../src/results.js';
import type { Scenario, ScenarioSource } from '../../src/scenario/scenario.js';
import { type SolveOptions, type SolveOutput, solve } from '../../src/scenario/solve.js';

/** The commands whose answers are compared with the papers. */
export interface Commands {
  solve(source: ScenarioSource, options: SolveOptions): SolveOutput;
  calibrate(source: ScenarioSource, options: CalibrateOptions): Promise<CalibrateOutput>;
  simulate(source: ScenarioSource, options: SimulateOptions): Promise<SimulateOutput>;
}

export const COMMANDS: Commands = { solve, calibrate, simulate };

/** Values by dotted path, as `--set` takes them. */
export type Settings = Readonly<Record<string, unknown>>;

export interface Fit {
  /** Bounds by parameter path. */
  readonly free: Readonly<Record<string, readonly [low: number, high: number]>>;
  /** The targets. The default is the scenario's own. */
  readonly observed?: Readonly<Record<string, number>>;
  readonly set?: Settings;
  readonly grid?: CalibrateOptions['grid'];
  readonly ranges?: CalibrateOptions['ranges'];
}

export interface Fitted {
  /** The fit's `set` with the values found, ready for `values`. */
  readonly set: Settings;
  readonly found: Readonly<Record<string, number>>;
  readonly admissible: CalibrateOutput['admissible'];
}

/** Runs the commands on variants of one paper's bundled scenario. */
export class Workbench {
  constructor(
    private readonly source: string,
    private readonly commands: Commands,
    readonly run: Pick<RunOptions, 'signal' | 'workers' | 'onProgress'>,
  ) {}

  /** Closed forms by the caller's own labels. One that does not exist is NaN. */
  async values<Label extends string>(
    names: Readonly<Record<Label, string>>,
    options: SolveOptions = {},
  ): Promise<Record<Label, number>> {
    // `solve` never yields, and an interrupt needs a turn of the event loop.
    await setImmediate();
    this.run.signal?.throwIfAborted();
    const { results } = this.commands.solve(this.source, { ...options, results: Object.values(names) });
    const entries = Object.entries<string>(names).map(([label, name]) => [label, results[name].value ?? Number.NaN]);
    return Object.fromEntries(entries);
  }

  async value(name: string, options?: SolveOptions): Promise<number> {
    return (await this.values({ name }, options)).name;
  }

  /** The checked scenario, with every default filled in. */
  scenario(set: Settings = {}): Scenario {
    return this.commands.solve(this.source, { set, results: [] }).scenario;
  }

  /** A bundled scenario holds the paper's answers, so each search starts instead a tenth of the way into its bounds. */
  async fit({ free, observed, set = {}, grid, ranges = [] }: Fit): Promise<Fitted> {
    const start = Object.entries(free).map(([path, [low, high]]) => [path, low + (high - low) / 10]);
    const { results, admissible } = await this.commands.calibrate(this.source, {
      set: { ...set, ...Object.fromEntries(start), calibration: free, ...(observed && { observed }) },
      grid,
      ranges,
      signal: this.run.signal,
    });
    const found = Object.fromEntries(Object.entries(results).map(([path, { value }]) => [path, value]));
    return { set: { ...set, ...found }, found, admissible };
  }

  async simulated(options: SimulateOptions): Promise<Results> {
    const { signal, workers } = this.run;
    return (await this.commands.simulate(this.source, { ...options, signal, workers })).results;
  }
}

/** The values whose labels end in `(%)`, times 100. */
export function inPrintedUnits<Label extends string>(values: Readonly<Record<Label, number>>): Record<Label, number> {
  const entries = Object.entries<number>(values).map(([label, x]) => [label, label.endsWith('(%)') ? 100 * x : x]);
  return Object.fromEntries(entries);
}
