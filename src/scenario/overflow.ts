import { NoSolution } from '../errors.js';

/** Runs `work`. A condition that it reports as failing only because its terms overflowed is replaced by that cause. */
export function namingOverflow<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NoSolution && /\bNaN\b/.test(error.message))) throw error;
    throw new NoSolution('the parameters are too large or too small to compute with. Check their units.');
  }
}
