import type { RunOptions } from '../simulate/jobs/job.js';
import { InputError, NoSolution } from '../src/errors.js';
import { type CalibrateOutput, calibrate } from './calibrate.js';
import { parameterValues } from './parameters.js';

const POINTS = 25;

export interface Refits {
  /** The fixed parameter's value in the scenario. */
  readonly own: number;
  /** The fitted parameters by path, or undefined where no exact fit was found. */
  readonly points: readonly { readonly value: number; readonly fitted?: Record<string, number> }[];
}

/** Fits again across a fixed parameter's admissible range. An end with no limit is put a little way off. */
export async function refits(output: CalibrateOutput, path: string, options: RunOptions): Promise<Refits> {
  const { scenario, targets, admissible } = output;
  const own = parameterValues(scenario).get(path) as number;
  const reach = Math.abs(own) || 1;
  const [low, high] = [admissible[path].min ?? own - reach, admissible[path].max ?? own + reach];
  const weights = Object.fromEntries(Object.entries(targets).map(([name, { weight }]) => [name, weight]));
  const points: Refits['points'][number][] = [];
  for (let i = 0; i < POINTS; i++) {
    // At an end itself a parameter is on its bound, where a search is slow to arrive.
    const value = low + (high - low) * (0.002 + (0.996 * i) / (POINTS - 1));
    // Each search starts from its neighbour's fit.
    const set = { ...points.at(-1)?.fitted, [path]: value };
    const again = await calibrate(scenario, { ...options, set, weights, ranges: [] }).catch((error) => {
      if (!(error instanceof NoSolution || error instanceof InputError)) throw error;
    });
    const entries = again?.fit.exact ? Object.entries(again.results) : undefined;
    points.push({ value, fitted: entries && Object.fromEntries(entries.map(([name, fit]) => [name, fit.value])) });
  }
  return { own, points };
}
