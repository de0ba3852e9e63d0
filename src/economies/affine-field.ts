import { z } from 'zod';
import { InputError } from '../errors.js';
import type { Affine } from '../state.js';

/** How a scenario writes an affine function: a number, or a map from `constant` and state names to coefficients. */
export const affineField = z.union([z.number(), z.record(z.string(), z.number())]);

export function readAffine(given: z.infer<typeof affineField>, states: readonly string[], field: string): Affine {
  const terms = new Map(typeof given === 'number' ? [['constant', given]] : Object.entries(given));
  const names = ['constant', ...states];
  for (const name of terms.keys()) {
    if (!names.includes(name)) throw new InputError(`is not a state. Use ${names.join(', ')}.`, `${field}.${name}`);
  }
  return names.map((name) => terms.get(name) ?? 0);
}
