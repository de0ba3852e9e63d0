import { z } from 'zod';

export const billParameters = z.object({
  defaultProbability: z.number().min(0).max(1).default(0).describe('Chance that the bill defaults in a disaster'),
  lossShare: z.number().min(0).max(1).default(1).describe("Share of the disaster's size that a default loses"),
});
