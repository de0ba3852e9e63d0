import { z } from 'zod';
import type { EconomyDefinition } from '../economy.js';

export const chain: EconomyDefinition = {
  name: 'chain',
  summary: '',
  parameters: z.object({}),
  equityTypes: [],
  create() {
    throw new Error('not built yet');
  },
};
