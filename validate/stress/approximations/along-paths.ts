import type { Comparison } from '../../../src/approximation.js';
import type { Tracked } from '../../../src/economies/step.js';
import { NoSolution } from '../../../src/errors.js';
import { BLOCK, Kernel } from '../../../src/kernel/kernel.js';
import { runKey } from '../../../src/kernel/key.js';
import { sum } from '../../../src/numerics/stable.js';
import { allowsLongSteps, Paths } from '../../../src/paths/paths.js';
import { lazy } from '../../../src/results.js';
import type { Model } from '../../../src/scenario/scenario.js';

const sharedKernel = lazy(() => new Kernel());

/** Years of population paths from the stationary law. Every point of a sweep draws the same numbers. */
export class YearlyPaths {
  readonly paths: Paths;
  /** Over the last year. */
  readonly logDividend = new Float64Array(BLOCK);
  private readonly steps: number;

  /** It takes over the kernel of the one made before it. */
  constructor(
    private readonly model: Model,
    tracked?: Tracked,
  ) {
    // No discount factor is read, so none is tabulated.
    const sdf = { anyStep: true, logIncrement: (_: unknown, out: Float64Array): void => void out.fill(0) };
    const fineSteps = model.economy.time === 'yearly' ? 1 : model.scenario.simulation.stepsPerYear;
    this.steps = allowsLongSteps({ ...model, sdf }) ? 1 : fineSteps;
    this.paths = new Paths({ ...model, sdf }, sharedKernel().clear(), { tracked, substeps: fineSteps / this.steps });
  }

  /** Starts the block whose first path is given, and returns its size. */
  start(first: number): number {
    const { paths, seed } = this.model.scenario.simulation;
    const size = Math.min(BLOCK, paths - first);
    this.paths.start(runKey(seed, 'stress'), first, size);
    return size;
  }

  nextYear(): void {
    const { paths, logDividend } = this;
    logDividend.fill(0);
    for (let step = 0; step < this.steps; step++) {
      paths.advance(1 / this.steps);
      for (let i = 0; i < paths.step.size; i++) logDividend[i] += paths.logDividend[i];
    }
  }
}

/** The mean and the covariance of a few averages, one set from each path (Welford 1962). */
export class PathMeans {
  readonly mean: number[];
  private readonly products: number[][];
  private count = 0;

  constructor(size: number) {
    this.mean = new Array<number>(size).fill(0);
    this.products = this.mean.map(() => [...this.mean]);
  }

  add(values: readonly number[]): void {
    const { mean, products } = this;
    this.count++;
    const gaps = values.map((value, i) => value - mean[i]);
    for (let i = 0; i < gaps.length; i++) {
      mean[i] += gaps[i] / this.count;
      for (let j = 0; j < gaps.length; j++) products[i][j] += gaps[i] * gaps[j] * (1 - 1 / this.count);
    }
  }

  /** Of a function of the means that has this gradient: the delta method. */
  standardError(gradient: readonly number[]): number {
    if (this.count < 2) throw new NoSolution('a standard error needs two paths or more: raise --paths');
    const spread = sum(this.products.flatMap((row, i) => row.map((entry, j) => gradient[i] * gradient[j] * entry)));
    return Math.sqrt(Math.max(spread, 0) / (this.count * (this.count - 1)));
  }
}

export interface Simulated {
  readonly approximate: number;
  readonly exact: number;
  /** Of approximate/exact. */
  readonly se: number;
}

/** A comparison whose three numbers come from one simulation. */
export function simulated(estimate: () => Simulated): Comparison<() => number> {
  const once = lazy(estimate);
  return { approximate: () => once().approximate, exact: () => once().exact, se: () => once().se };
}
