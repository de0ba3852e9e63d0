import { z } from 'zod';
import type { EconomyDefinition } from '../economy.js';

export const affine: EconomyDefinition = {
  name: 'affine',
  summary: '',
  parameters: z.object({}),
  equityTypes: [],
  create() {
    throw new Error('not built yet');
  },
};
