import { z } from 'zod';
import type { SizeLaw } from '../../disasters/size-law.js';
import { sizeLaw, sizesField } from '../../disasters/sizes.js';
import { InputError } from '../../errors.js';
import { MAX_INTENSITY } from '../disaster.js';

const rate = z.number().nonnegative().max(MAX_INTENSITY);

export const parameters = z.object({
  drift: z.number().describe('Drift of dC/C a year, between disasters'),
  volatility: z.number().nonnegative().describe('Volatility of consumption a year, between disasters'),
  disasters: z
    .object({
      intensity: z
        .union([
          rate,
          z.object({
            mean: rate.describe('Mean number of disasters a year'),
            reversion: z.number().positive().describe('Speed at which the intensity returns to its mean'),
            volatility: z.number().nonnegative().describe('Its volatility is this times its square root'),
          }),
        ])
        .describe('Disasters a year: a constant, or a square-root process'),
      sizes: sizesField,
    })
    .optional(),
});

/** dλ = reversion (mean − λ) dt + √(variance λ) dB. A constant intensity has no variance. */
export interface Intensity {
  readonly mean: number;
  readonly reversion: number;
  readonly variance: number;
}

export interface JumpDiffusion {
  readonly drift: number;
  readonly volatility: number;
  readonly intensity: Intensity;
  /** Whether the scenario gave the intensity as a number, so that no other value of the state has a meaning. */
  readonly pinned: boolean;
  readonly sizes: SizeLaw;
}

export function readParameters({ drift, volatility, disasters }: z.infer<typeof parameters>): JumpDiffusion {
  const given = disasters?.intensity ?? 0;
  const pinned = typeof given === 'number';
  const intensity = pinned
    ? { mean: given, reversion: 1, variance: 0 }
    : { mean: given.mean, reversion: given.reversion, variance: given.volatility ** 2 };
  if (intensity.variance / (2 * intensity.reversion) > MAX_INTENSITY) {
    throw new InputError(
      `takes the intensity past the limit of ${MAX_INTENSITY} a year. Lower it, or raise the reversion.`,
      'economy.disasters.intensity.volatility',
    );
  }
  return { drift, volatility, intensity, pinned, sizes: sizeLaw(disasters?.sizes ?? 0, 'economy.disasters.sizes') };
}

/** The stationary law is Gamma. Undefined where it is a point, or too narrow to tell from one. */
export function stationaryGamma({
  mean,
  reversion,
  variance,
}: Intensity): { shape: number; scale: number } | undefined {
  const scale = variance / (2 * reversion);
  return mean > 0 && scale > 1e-24 * mean ? { shape: mean / scale, scale } : undefined;
}
