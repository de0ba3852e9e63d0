import { z } from 'zod';
import { listedLaw } from '../../disasters/listed.js';
import type { SizeLaw } from '../../disasters/size-law.js';
import { sizeLaw, sizesField } from '../../disasters/sizes.js';
import { NoSolution } from '../../errors.js';
import { logSumExp } from '../../numerics/stable.js';

/** The fields of `economy.disasters` that yearly economies share. */
export const disasterFields = {
  probability: z.number().min(0).max(1).describe('Chance of a disaster in a year'),
  sizes: sizesField,
};

/** At most one a year. Where none can strike, the probability is 0 and the size is 0. */
export interface Disasters {
  readonly probability: number;
  readonly sizes: SizeLaw;
}

export const NO_DISASTERS: Disasters = { probability: 0, sizes: listedLaw([0], [1]) };

export function readDisasters(given?: { probability: number; sizes: z.infer<typeof sizesField> }): Disasters {
  if (!given) return NO_DISASTERS;
  const sizes = sizeLaw(given.sizes, 'economy.disasters.sizes');
  return given.probability > 0 ? { probability: given.probability, sizes } : NO_DISASTERS;
}

/** Why E (1 − size)^power is infinite, if it is. `what` names the thing that it makes infinite. */
export function heavyTail(sizes: SizeLaw, power: number, what: string): string | undefined {
  if (Number.isFinite(sizes.logMoment(power))) return undefined;
  return `${what} is infinite, since (1 − size)^${Number(power.toPrecision(6))} has no mean under economy.disasters.sizes`;
}

/** log E (1 − size)^power, or NoSolution. */
export function finiteLogMoment(sizes: SizeLaw, power: number, what: string): number {
  const value = sizes.logMoment(power);
  if (Number.isFinite(value)) return value;
  throw new NoSolution(`${heavyTail(sizes, power, what)}: thin its tail, or lower the aversion to risk`);
}

/** k(t) = log E exp(tJ) for the year's jump J, which is 0 without a disaster (Meyerheim 2025). */
export function jumpCumulant({ probability, sizes }: Disasters, t: number, what: string): number {
  const logMoment = finiteLogMoment(sizes, t, what);
  if (Math.abs(logMoment) < 1) return Math.log1p(probability * Math.expm1(logMoment));
  return logSumExp([Math.log1p(-probability), Math.log(probability) + logMoment]);
}

/** The chance of a disaster once outcomes are reweighted by exp(tJ). */
export function tiltedProbability({ probability, sizes }: Disasters, t: number): number {
  const logMoment = finiteLogMoment(sizes, t, 'the weight on disasters');
  return 1 / (1 + Math.exp(Math.log1p(-probability) - Math.log(probability) - logMoment));
}

/** What a year takes off an exponential clock, for the clock to run out with this probability. */
export function hazardOf(probability: number): number {
  return -Math.log1p(-probability);
}
