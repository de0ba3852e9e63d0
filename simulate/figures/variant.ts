import { InputError, NoSolution } from '../../src/errors.js';
import { buildModel } from '../../src/scenario/model.js';
import type { Model, Plugin, Scenario, Simulation } from '../../src/scenario/scenario.js';
import type { RunOptions } from '../jobs/job.js';
import { loadPlugins } from '../plugins.js';

/** A finished run's scenario, with what it takes to run it again for a figure. */
export interface Subject {
  readonly model: Model;
  readonly plugins: readonly Plugin[];
  readonly options: RunOptions;
}

export async function subjectOf(scenario: Scenario, options: RunOptions): Promise<Subject> {
  const plugins = await loadPlugins(options.plugins);
  return { model: buildModel(scenario, plugins), plugins, options };
}

/** The same economy under other settings. */
export function variantOf({ model: { scenario }, plugins }: Subject, changes: Partial<Simulation>): Model {
  return buildModel({ ...scenario, simulation: { ...scenario.simulation, ...changes } }, plugins);
}

/** What a figure needs, or the reason that this model cannot give it. */
export async function orReason<T extends object>(gather: () => T | Promise<T>): Promise<T | string> {
  try {
    return await gather();
  } catch (error) {
    if (error instanceof NoSolution || error instanceof InputError) return error.message;
    throw error;
  }
}

/** So many paths of so many years as a figure may draw: at most `most`, and at most about 10⁸ steps in all. */
export function affordablePaths({ economy, scenario }: Model, years: number, most: number): number {
  const steps = years * (economy.time === 'yearly' ? 1 : scenario.simulation.stepsPerYear);
  return Math.min(most, Math.floor(1e8 / steps));
}
