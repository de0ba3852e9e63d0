import { InputError, NoSolution } from '../errors.js';
import { numbersIn } from './fields.js';
import { percentCure } from './numbers.js';
import type { Scenario } from './scenario.js';

const RATE = /\.(drift|volatility|growth|meanLogGrowth|timePreference|disasters\.intensity(\.mean)?)$/;
const OBSERVED_RATE = /^observed\.\w+(Return|Growth|Rate|Premium|Volatility|Yield)(\(.*\))?(\.mean|\.sd)?$/;

/** A rate of 100% a year or more is admissible, but it is nearly always a percentage without its sign. */
export function percentageWarnings(scenario: Scenario): string[] {
  return [...numbersIn(scenario, '')]
    .filter(([field, value]) => Math.abs(value) >= 1 && (RATE.test(field) || OBSERVED_RATE.test(field)))
    .map(([field, value]) => {
      const meant = Number((100 * value).toPrecision(12));
      return `${field}: ${value} means ${meant}% a year, since rates are decimals. ${percentCure(value)}`;
    });
}

/** Runs `work`. A condition that it reports as failing only because its terms overflowed is replaced by that cause. */
export function namingOverflow<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NoSolution && /\bNaN\b/.test(error.message))) throw error;
    throw new NoSolution('the parameters are too large or too small to compute with. Check their units.');
  }
}

/** Refuses a parameter whose square or reciprocal would leave the range of doubles. Weights have no scale. */
export function checkMagnitudes({ economy, sdf, assets }: Scenario): void {
  for (const [field, value] of numbersIn({ economy, sdf, assets }, '')) {
    if (value === 0 || field.endsWith('.weight')) continue;
    if (Math.abs(value) > 1e15) throw new InputError(`${value} is beyond the limit of 1e15. Check its units.`, field);
    if (Math.abs(value) < 1e-30) throw new InputError(`${value} is below the limit of 1e-30. Write 0.`, field);
  }
}
