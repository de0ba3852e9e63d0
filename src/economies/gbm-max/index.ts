import { z } from 'zod';
import type { EconomyDefinition } from '../economy.js';

export const gbmMax: EconomyDefinition = {
  name: 'gbm-max',
  summary: '',
  parameters: z.object({}),
  equityTypes: [],
  create() {
    throw new Error('not built yet');
  },
};
