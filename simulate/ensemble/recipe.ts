import type { Kernel } from '../../src/kernel/kernel.js';
import { Histories, type HistoryOptions } from '../../src/paths/histories.js';
import type { Model, Scenario, Simulation } from '../../src/scenario/scenario.js';
import { type FittedPrices, pricesOf } from '../fit/fitted.js';
import type { RunOptions } from '../jobs/job.js';

/** All that a worker needs to draw a model's histories, as plain JSON. */
export interface Recipe {
  readonly scenario: Scenario;
  /** For an SDF with no closed form for the bill rate or the price of equity. */
  readonly fitted?: FittedPrices;
}

/** What a dataset's rows hold. Both are recorded in the scenario, so that its metadata makes it again. */
export interface RowOptions {
  /** Quarterly and monthly rows need an economy in continuous time. The printed moments are always yearly. */
  readonly frequency?: Simulation['frequency'];
  /** Any of the series, and the levels `consumption`, `dividend` and `price`. The default is every series. */
  readonly columns?: readonly string[];
}

/** Does once, before a run is planned, whatever its workers should not each do. */
export async function recipeFor(model: Model, options: RunOptions): Promise<Recipe> {
  const { fitPrices } = await import('../fit/fit.js');
  const fitted = await fitPrices(model, options);
  return { scenario: model.scenario, ...(fitted && { fitted }) };
}

/** Every run, stream and pilot draws its histories here. */
export function historiesFrom(
  { fitted }: Recipe,
  model: Model,
  kernel: Kernel,
  listeners: HistoryOptions = {},
): Histories {
  return new Histories(model, kernel, { ...listeners, prices: pricesOf(model, fitted) });
}
