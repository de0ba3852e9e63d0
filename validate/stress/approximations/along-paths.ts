import { addObservations, type Comoments, noComoments } from '../../../simulate/price/comoments.js';
import type { Comparison } from '../../../src/approximation.js';
import type { Tracked } from '../../../src/economies/step.js';
import { NoSolution } from '../../../src/errors.js';
import { BLOCK, Kernel } from '../../../src/kernel/kernel.js';
import { runKey } from '../../../src/kernel/key.js';
import { sum } from '../../../src/numerics/stable.js';
import { stepsPerYear } from '../../../src/paths/discounted.js';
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
    const fineSteps = stepsPerYear(model);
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

/** The mean and the covariance of a few averages, one set from each path. */
export class PathMeans {
  private readonly sample: Comoments;

  constructor(size: number) {
    this.sample = noComoments(size);
  }

  get mean(): readonly number[] {
    return [...this.sample.means];
  }

  add(values: readonly number[]): void {
    addObservations(
      this.sample,
      values.map((value) => Float64Array.of(value)),
      1,
    );
  }

  /** Of a function of the means that has this gradient: the delta method. */
  standardError(gradient: readonly number[]): number {
    const { count, means, products } = this.sample;
    if (count < 2) throw new NoSolution('a standard error needs two paths or more: raise --paths');
    const size = means.length;
    const spread = sum(products.map((entry, i) => gradient[Math.floor(i / size)] * gradient[i % size] * entry));
    return Math.sqrt(Math.max(spread, 0) / (count * (count - 1)));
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
