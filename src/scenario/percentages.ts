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
