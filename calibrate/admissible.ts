import { InputError } from '../src/errors.js';
import type { Model } from '../src/scenario/scenario.js';
import { parameterValues, pathNamed } from './parameters.js';
import type { Problem } from './problem.js';
import { lastRoot } from './search/continuation.js';
import { objective } from './search/objective.js';

/** The values of a fixed parameter at which the free ones can still meet every target. Null where no end was met. */
export interface AdmissibleRange {
  min: number | null;
  max: number | null;
}

/** Those that Meyerheim (2025) bounds. They are followed unasked where the economy has no state, and a solve is instant. */
const USUAL = ['sdf.riskAversion', 'assets.equity.correlation'];

function fixedPaths({ scenario, parameters }: Problem): string[] {
  return [...parameterValues(scenario).keys()].filter((path) => !parameters.some((free) => free.path === path));
}

/** The paths that `--range` names, checked. */
export function rangePaths(problem: Problem, asked: readonly string[]): string[] {
  if (asked.length > 0 && problem.parameters.some(({ step }) => step !== undefined)) {
    throw new InputError('--range follows an exact fit, which a grid does not seek. Leave out one or the other.');
  }
  return asked.map((given) =>
    pathNamed(given, fixedPaths(problem), '--range', 'is not a parameter that is held fixed'),
  );
}

export function usualRangePaths(problem: Problem, { economy }: Model): string[] {
  const isSquare = problem.targets.filter(({ weight }) => weight > 0).length === problem.parameters.length;
  return isSquare && economy.states.length === 0 ? USUAL.filter((path) => fixedPaths(problem).includes(path)) : [];
}

/** Follows an exact fit as each of some fixed parameters moves down and up, to where it ends. */
export async function admissibleRanges(
  problem: Problem,
  root: readonly number[],
  paths: readonly string[],
  signal?: AbortSignal,
): Promise<Record<string, AdmissibleRange>> {
  const values = parameterValues(problem.scenario);
  const ranges: Record<string, AdmissibleRange> = {};
  for (const path of new Set(paths)) {
    const end = async (direction: 1 | -1): Promise<number | null> =>
      (await lastRoot(
        (value) => objective(problem.residuals({ [path]: value }), problem.parameters, { signal }),
        values.get(path) as number,
        root,
        direction,
      )) ?? null;
    ranges[path] = { min: await end(-1), max: await end(1) };
  }
  return ranges;
}
