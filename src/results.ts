import { NoSolution } from './errors.js';

/** One reported number. What does not exist is null, with a reason. */
export interface Result {
  value: number | null;
  /** Why `value`, or else `se`, is null. */
  reason?: string;
  /** The standard error of a simulated value; null where none holds. */
  se?: number | null;
  closedForm?: number;
  /** (value − closedForm) / se. */
  z?: number;
  /** Of the statistic across paths, under the keys "0.05", "0.5" and "0.95". */
  quantiles?: Record<string, number>;
  observed?: number;
  /** The share of paths whose statistic is at or below `observed`. */
  percentile?: number;
}

export type Results = Record<string, Result>;

/** Numbers by result name, each computed on demand. One that does not exist throws NoSolution. */
export type Formulas = Readonly<Record<string, () => number>>;

/** A formula's value, or null and the reason that it has none. */
export function evaluate(formula: () => number): Result {
  try {
    const value = formula();
    if (Number.isFinite(value)) return { value };
    return {
      value: null,
      reason: Number.isNaN(value) ? 'it is undefined here' : 'it is infinite, or too large to hold',
    };
  } catch (error) {
    if (error instanceof NoSolution) return { value: null, reason: error.message };
    throw error;
  }
}

/** Computes once, on first use. A failure is remembered too, since finding it may be as dear as a success. */
export function lazy<T>(compute: () => T): () => T {
  let outcome: { value: T } | { error: unknown } | undefined;
  return () => {
    if (!outcome) {
      try {
        outcome = { value: compute() };
      } catch (error) {
        outcome = { error };
      }
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  };
}
