import type { RunOptions } from '../simulate/jobs/job.js';
import { InputError, NoSolution } from '../src/errors.js';
import { buildModel } from '../src/scenario/model.js';
import { withParameters } from '../src/scenario/resolve.js';
import type { Model, Plugin, Scenario } from '../src/scenario/scenario.js';
import type { FreeParameter } from './parameters.js';
import { objective, type Residuals } from './search/objective.js';
import { spreadPoint, startOf } from './search/points.js';
import { lackingClosedForms, type Measured, measure, NotSimulated, relativeError, type Target } from './targets.js';

type Values = Readonly<Record<string, number>>;

/** How many points are tried for one at which the model exists, before the search. */
const PROBES = 4000;

/** A scenario's targets as a function of its free parameters. */
export class Problem {
  /** The targets that have no closed form. `probe` finds them. */
  readonly simulated = new Set<string>();
  evaluations = 0;
  withoutSolution = 0;
  private failure?: Error;

  constructor(
    readonly scenario: Scenario,
    readonly parameters: readonly FreeParameter[],
    readonly targets: readonly Target[],
    private readonly plugins: readonly Plugin[],
    private readonly run: RunOptions,
  ) {}

  modelAt(point: readonly number[], fixed: Values = {}): Model {
    const values = Object.fromEntries(this.parameters.map(({ path }, i) => [path, point[i]]));
    return buildModel(withParameters(this.scenario, { ...fixed, ...values }, this.plugins), this.plugins);
  }

  measure(model: Model, targets = this.targets): Promise<Measured> {
    return measure(model, targets, this.simulated, this.run);
  }

  /** Looks at two models, since the start may be a special case with closed forms that its neighbours lack. */
  async probe(): Promise<void> {
    let seen = 0;
    const look = async (point: readonly number[]): Promise<undefined> => {
      const model = await this.unlessUnsolved(() => this.modelAt(point));
      if (!model) return;
      for (const name of lackingClosedForms(model, this.targets)) this.simulated.add(name);
      seen++;
    };
    const goal = objective(look, this.parameters, this.run);
    await goal.at(startOf(this.parameters));
    for (let n = 0; n < (seen === 0 ? PROBES : 50) && seen < 2; n++) await goal.at(spreadPoint(this.parameters, n));
    if (seen === 0) throw this.whyUnsolved();
  }

  /** The weighted relative errors, with some other parameters changed if need be. */
  residuals(fixed: Values = {}): Residuals {
    const weighted = this.targets.filter(({ weight }) => weight > 0);
    return async (point) => {
      this.evaluations++;
      const measured = await this.unlessUnsolved(() => this.measure(this.modelAt(point, fixed), weighted));
      if (!measured) this.withoutSolution++;
      return measured?.results.map(
        ({ value }, i) => Math.sqrt(weighted[i].weight) * relativeError(weighted[i], value as number),
      );
    };
  }

  /** The error for a search in which no point had a solution. */
  whyUnsolved(): Error {
    if (this.failure instanceof InputError) return this.failure;
    const cause = this.failure?.message ?? 'the errors are too large to hold';
    return new NoSolution(`No point tried within the bounds of calibration has a solution. At the first, ${cause}`);
  }

  /** Bounds may reach past the values that a field takes, so bad input at one point is only a point with no solution. */
  private async unlessUnsolved<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof NotSimulated || !(error instanceof NoSolution || error instanceof InputError)) throw error;
      if (!this.failure || (this.failure instanceof InputError && error instanceof NoSolution)) this.failure = error;
      return undefined;
    }
  }
}
