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

/** A simulated moment moves in small jumps, as events come and go, so it is met when it is within its standard error. */
export function isMet({ value, se, observed, weight, relativeError }: FittedTarget): boolean {
  if (weight === 0) return true;
  const tolerance = se === undefined ? EXACT : 1e-3;
  return Math.abs(relativeError ?? Infinity) <= tolerance || Math.abs((value ?? Infinity) - observed) <= (se ?? 0);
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
