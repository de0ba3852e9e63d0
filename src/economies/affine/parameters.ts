import { z } from 'zod';
import { affineField } from '../affine-field.js';

const state = z.object({
  drift: affineField.describe('Drift a year, between jumps'),
  variance: affineField.default(0).describe('Variance a year. A multiple of the state itself makes it square-root'),
});

const covariance = z.object({
  between: z.array(z.string()).length(2).describe('The names of two different states'),
  value: affineField.describe('Covariance a year of their Brownian shocks'),
});

const outcome = z.object({
  weight: z.number().nonnegative().default(1).describe('Relative chance of this outcome. Weights need not sum to 1'),
  consumption: z.number().default(0).describe('Change in log consumption: -0.36 is a fall of 30%'),
  dividend: z.number().default(0).describe('Change in log dividends, for equity of type affine'),
  states: z.record(z.string(), z.number()).default({}).describe('Change in each state that moves, by name'),
});

const jump = z.object({
  name: z.string().min(1).optional().describe('What its events are called, if it is not a disaster'),
  intensity: affineField.describe('Expected number of these jumps a year'),
  disaster: z.boolean().default(true).describe('Whether the bill may default on it, and samples may leave it out'),
  outcomes: z.array(outcome).min(1).describe('What one jump may do'),
});

export const affineParameters = z.object({
  states: z.record(z.string(), state).default({}).describe('Up to 8 states, by name'),
  covariances: z.array(covariance).default([]).describe('Between states. Those not listed are zero'),
  drift: affineField.describe('Drift of dC/C a year, between jumps'),
  variance: affineField.describe('Variance of dC/C a year, between jumps'),
  jumps: z.array(jump).default([]).describe('The types of jump, which arrive independently given the states'),
});

export type AffineParameters = z.infer<typeof affineParameters>;
