import { z } from 'zod';
import type { EconomyDefinition } from '../economy.js';

export const iid: EconomyDefinition = {
  name: 'iid',
  summary: '',
  parameters: z.object({}),
  equityTypes: [],
  create() {
    throw new Error('not built yet');
  },
};
