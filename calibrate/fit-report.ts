import type { Result } from '../src/results.js';
import { listed } from '../src/scenario/spelling.js';
import type { FreeParameter } from './parameters.js';
import type { Diagnosis } from './search/identification.js';
import { gridSize, gridValue } from './search/points.js';
import { relativeError, type Target } from './targets.js';

/** A free parameter at the fit. */
export interface FittedParameter extends Result {
  value: number;
  bounds: [number, number];
  /** Of its grid. */
  step?: number;
  atBound?: 'lower' | 'upper';
  /** False if the targets do not move with it, or other parameters can undo what it does. */
  identified: boolean;
}

/** A target at the fit. A simulated one has `se`. */
export interface FittedTarget extends Result {
  observed: number;
  weight: number;
  /** (value − observed) / |observed|, or the plain difference from an observed zero. */
  relativeError: number | null;
}

/** The relative error below which a target is met. */
const EXACT = 1e-6;

export function fittedParameter(parameter: FreeParameter, value: number, identified: boolean): FittedParameter {
  const { low, high, step } = parameter;
  const top = step === undefined ? high : gridValue(parameter, gridSize(parameter) - 1);
  const atBound = value <= low ? 'lower' : value >= top ? 'upper' : undefined;
  return { value, bounds: [low, high], ...(step !== undefined && { step }), ...(atBound && { atBound }), identified };
}

export function fittedTarget(target: Target, result: Result): FittedTarget {
  const { observed, weight } = target;
  return {
    ...result,
    observed,
    weight,
    relativeError: result.value === null ? null : relativeError(target, result.value),
  };
}

/**
 * The names of the targets that are not met. A simulated moment moves in small jumps, as events come and go, so it is
 * met within its standard error. Its roughness also limits how closely the search can meet the other targets.
 */
export function missedTargets(targets: Readonly<Record<string, FittedTarget>>): string[] {
  const weighted = Object.entries(targets).filter(([, { weight }]) => weight > 0);
  const noise = ({ se, observed }: FittedTarget): number => (se ?? 0) / (Math.abs(observed) || 1);
  const simulated = weighted.map(([, target]) => target).filter(({ se }) => se !== undefined);
  const tolerance = Math.max(EXACT, ...simulated.map((target) => Math.max(1e-3, noise(target) / 10)));
  return weighted
    .filter(([, target]) => Math.abs(target.relativeError ?? Infinity) > Math.max(tolerance, noise(target)))
    .map(([name]) => name);
}

/** What a user should know before trusting the fitted values. */
export function fitWarnings(
  parameters: Readonly<Record<string, FittedParameter>>,
  targets: readonly Target[],
  { atEdge }: Diagnosis,
): string[] {
  const entries = Object.entries(parameters);
  const loose = entries.filter(([, { identified }]) => !identified).map(([path]) => path);
  const onEdge = entries.filter((_, i) => atEdge[i]).map(([path]) => path);
  return [
    ...entries.flatMap(([path, { atBound, value }]) =>
      atBound ? `${path} is at its ${atBound} bound, ${value}. A wider bound may fit better.` : [],
    ),
    loose.length > 0 &&
      `The targets do not identify ${listed(loose, 'and')}: other values fit as well. Add a target, or fix a parameter.`,
    onEdge.length > 0 &&
      `The fit lies at the edge of where the model has a solution: a small change in ${listed(onEdge)} crosses it.`,
    ...targets.map(
      ({ name, observed }) =>
        observed === 0 && `${name} is observed as zero, so its error is absolute and not relative.`,
    ),
  ].filter((warning) => warning !== false);
}
