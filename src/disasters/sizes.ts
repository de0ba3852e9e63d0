import { z } from 'zod';
import { InputError } from '../errors.js';
import { sum } from '../numerics/stable.js';
import { BUNDLED_SIZES } from './bundled.generated.js';
import { lognormalLaw, powerLaw } from './continuous.js';
import { listedLaw } from './listed.js';
import type { SizeLaw } from './size-law.js';

export const MAX_SIZES = 10_000;

export function whyNotAFall(input: number): string {
  const percent = Math.abs(input) > 1 ? Math.abs(input) : Number((100 * Math.abs(input)).toPrecision(12));
  const cure =
    percent > 0 && percent < 100
      ? `For a ${percent}% fall write ${Number((percent / 100).toPrecision(12))} or ${percent}%.`
      : 'Consumption must fall and stay positive, so write a fall such as 0.29 or 29%.';
  return `${input} is not a fractional fall between 0 and 1. ${cure}`;
}

function notAFall({ input }: { input?: unknown }): string | undefined {
  return typeof input === 'number' ? whyNotAFall(input) : undefined;
}

const fall = z.number().min(0, { error: notAFall }).lt(1, { error: notAFall });
const falls = z
  .array(fall)
  .min(1, { error: 'is empty. List at least one size.' })
  .max(MAX_SIZES, { error: 'has more than the limit of 10,000 sizes. Group them, with weights.' });
const bundledName = z.enum(Object.keys(BUNDLED_SIZES)).describe('A bundled law of sizes');
const adjustments = {
  atLeast: fall.optional().describe('Drop the sizes below this'),
  scaleToMean: fall.optional().describe('Scale all sizes so that their mean is this'),
};

/** Every way in which a scenario gives the sizes of disasters. */
export const sizesField = z
  .union([
    fall,
    falls,
    bundledName,
    z.object({ name: bundledName, ...adjustments }),
    z.object({
      values: falls.describe('Fractional falls'),
      weights: z.array(z.number().nonnegative()).optional().describe('One for each value; they need not sum to 1'),
      ...adjustments,
    }),
    z.object({ file: z.string().describe('A table with a size column and an optional weight'), ...adjustments }),
    z.object({
      powerLaw: z
        .object({
          exponent: z.number().positive().describe('Tail exponent of 1/(1 − size)'),
          minimum: fall.describe('The smallest fractional fall'),
        })
        .describe('A Pareto law of 1/(1 − size)'),
    }),
    z.object({
      lognormal: z
        .object({
          meanLog: z.number().describe('Mean of log(1 − size)'),
          sdLog: z.number().nonnegative().describe('Standard deviation of log(1 − size)'),
        })
        .describe('A normal law of log(1 − size)'),
    }),
  ])
  .describe('Sizes of disasters, as fractional falls in consumption');

export type Sizes = z.infer<typeof sizesField>;

interface Listed {
  readonly values: readonly number[];
  readonly weights?: readonly number[];
  readonly atLeast?: number;
  readonly scaleToMean?: number;
}

function adjustedLaw({ values, weights, atLeast = 0, scaleToMean }: Listed, field: string): SizeLaw {
  if (weights && weights.length !== values.length) {
    throw new InputError(
      `has ${weights.length} weights for ${values.length} values. Give one each.`,
      `${field}.weights`,
    );
  }
  // Relative to the largest, so that their sum cannot overflow.
  const heaviest = weights ? Math.max(...weights) : 1;
  if (heaviest === 0) throw new InputError('are all zero. Make at least one positive.', `${field}.weights`);
  const kept = values
    .map((size, i) => ({ size, weight: (weights?.[i] ?? 1) / heaviest }))
    .filter(({ size, weight }) => size >= atLeast && weight > 0);
  if (kept.length === 0) {
    throw new InputError(
      `${atLeast} leaves no size: the largest is ${Math.max(...values)}. Lower it.`,
      `${field}.atLeast`,
    );
  }

  const keptWeights = kept.map(({ weight }) => weight);
  const mean = sum(kept.map(({ size, weight }) => size * weight)) / sum(keptWeights);
  const largest = Math.max(...kept.map(({ size }) => size));
  const scale = scaleToMean === undefined ? 1 : scaleToMean / mean;
  if (!(scale * largest < 1)) {
    const cure = mean > 0 ? `Keep it below ${(mean / largest).toPrecision(4)}.` : 'Sizes of zero cannot be scaled.';
    throw new InputError(`${scaleToMean} makes the largest fall 100% or more. ${cure}`, `${field}.scaleToMean`);
  }
  return listedLaw(
    kept.map(({ size }) => scale * size),
    keptWeights,
  );
}

/** `field` is where the sizes stand in the scenario, for errors. */
export function sizeLaw(given: Sizes, field: string): SizeLaw {
  if (typeof given === 'number') return adjustedLaw({ values: [given] }, field);
  if (typeof given === 'string') return adjustedLaw(BUNDLED_SIZES[given], field);
  if (Array.isArray(given)) return adjustedLaw({ values: given }, field);
  if ('name' in given) return adjustedLaw({ ...given, ...BUNDLED_SIZES[given.name] }, field);
  if ('values' in given) return adjustedLaw(given, field);
  if ('powerLaw' in given) return powerLaw(given.powerLaw.exponent, given.powerLaw.minimum);
  if ('lognormal' in given) return lognormalLaw(given.lognormal.meanLog, given.lognormal.sdLog);
  throw new InputError(
    "names a file, which the models do not read. Pass the scenario through loadScenario of 'disaster-mc/simulate' first.",
    `${field}.file`,
  );
}
