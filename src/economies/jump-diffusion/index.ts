import { z } from 'zod';
import type { EconomyDefinition } from '../economy.js';

export const jumpDiffusion: EconomyDefinition = {
  name: 'jump-diffusion',
  summary: '',
  parameters: z.object({}),
  equityTypes: [],
  create() {
    throw new Error('not built yet');
  },
};
