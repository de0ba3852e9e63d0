import { z } from 'zod';
import { InputError } from '../errors.js';

/** The two ways to state impatience, to spread into an SDF's schema. A scenario gives exactly one. */
export const discounting = {
  timePreference: z.number().optional().describe('Rate of time preference a year; may be zero or negative'),
  discountFactor: z.number().positive().optional().describe('exp(−timePreference), in place of it'),
};

export const riskAversion = z.number().nonnegative().describe('Relative risk aversion');

export interface Discounting {
  readonly timePreference?: number;
  readonly discountFactor?: number;
}

export function timePreferenceOf({ timePreference, discountFactor }: Discounting): number {
  if (timePreference !== undefined && discountFactor !== undefined) {
    throw new InputError('give timePreference or discountFactor, not both. Remove one.', 'sdf.discountFactor');
  }
  if (discountFactor !== undefined) return -Math.log(discountFactor);
  if (timePreference !== undefined) return timePreference;
  throw new InputError(
    'is missing. Give it, as in timePreference: 0.02, or give discountFactor.',
    'sdf.timePreference',
  );
}

/** A long yield below this is rounding about zero, as under log utility with no impatience: the price is infinite. */
export const LEAST_YIELD = 1e-14;
