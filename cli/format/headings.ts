import type { FitReport } from '../../simulate/fit/fitted.js';
import type { Sample } from '../../src/sample.js';
import { hasDisasters } from '../../src/scenario/has-disasters.js';
import type { Output, Scenario } from '../../src/scenario/scenario.js';
import type { NamedState } from '../../src/scenario/state-at.js';
import { formatCount } from './digits.js';

const SAMPLE_WORDS: Readonly<Record<Sample, string>> = {
  population: 'with disasters',
  'no-disaster': 'with no disaster',
  'drop-disaster-years': 'less the disaster years',
  'disasters-off': 'with disasters switched off',
};

export function titleOf({ title, economy, sdf }: Scenario): string {
  return title ?? `The ${economy.type} economy with the ${sdf.type} SDF`;
}

/** As in "60 years with no disaster". */
export function sampleWords({ economy, simulation: { years, sample } }: Scenario): string {
  return hasDisasters({ economy })
    ? `${formatCount(years, 'year')} ${SAMPLE_WORDS[sample]}`
    : formatCount(years, 'year');
}

/** As in "intensity = 0.0355". Empty where the model has no state. */
export function stateWords(at: NamedState): string {
  return Object.entries(at)
    .map(([name, value]) => `${name} = ${typeof value === 'number' ? Number(value.toPrecision(6)) : value}`)
    .join(', ');
}

/** The model, and how far its closed forms can be trusted. */
export function methodWords({ scenario: { economy, sdf }, method }: Output<string>): string {
  const model = `${economy.type} economy, ${sdf.type} SDF`;
  if (!method) return `${model}, no closed forms for prices`;
  if (method.name === 'exact') return `${model}, exact method`;
  return `${model}, ${method.name} method (${method.exact ? 'exact at these parameters' : 'an approximation'})`;
}

/** What rests on prices that were fitted for want of closed forms, and how good the fit is. */
export function fitNotes(fit: FitReport | undefined): string[] {
  if (!fit) return [];
  const { states, billRateError, priceError } = fit;
  const errors = [
    ...(billRateError === undefined
      ? []
      : [`${Number((100 * billRateError).toPrecision(1))}% a year in the bill rate`]),
    ...(priceError === undefined ? [] : [`${Number((100 * priceError).toPrecision(1))}% of the price of equity`]),
  ];
  const over = states.length > 0 ? ` as functions of ${states.join(' and ')}` : '';
  return [`Prices were fitted${over}${errors.length > 0 ? `, with an error of ${errors.join(' and ')}` : ''}.`];
}
