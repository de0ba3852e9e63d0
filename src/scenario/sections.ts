import { z } from 'zod';
import { SAMPLES } from '../sample.js';
import { METHODS } from '../sdfs/sdf.js';
import { grouped } from './numbers.js';

function count(limit: number, things: string): z.ZodNumber {
  const error = `is over the limit of ${grouped(limit)} ${things}.`;
  return z.number().min(1).max(limit, { error }).int();
}

export const simulationSection = z.object({
  paths: count(1e10, 'paths').default(100_000).describe('Number of independent samples'),
  years: count(100_000, 'years').default(60).describe('Length of each sample'),
  stepsPerYear: count(10_000, 'steps a year').default(12).describe('Time steps a year, in continuous time'),
  sample: z.enum(SAMPLES).default('population').describe('Which histories are observed'),
  seed: z.string().default('1').describe('Any text or number'),
  method: z.enum(METHODS).optional().describe('How closed forms are found; by default the most exact'),
  frequency: z.enum(['annual', 'quarterly', 'monthly']).optional().describe("The period of a dataset's rows"),
  columns: z.array(z.string()).optional().describe("A dataset's columns beside path and year; by default all"),
});

/** The sections that are the same for every economy and SDF, beside `simulation` and the bill. */
export const plainSections = {
  title: z.string().optional().describe('Heads tables and reports'),
  notes: z.string().optional().describe('Free text'),
  observed: z.record(z.string(), z.number()).optional().describe('Data moments by result name'),
  calibration: z
    .record(
      z.string(),
      z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, {
        error: 'must be [lowest, highest], with the first below the second.',
      }),
    )
    .optional()
    .describe('The [lowest, highest] of each free parameter, by its path'),
};
