import { affine } from './affine/index.js';
import { chain } from './chain/index.js';
import type { EconomyDefinition } from './economy.js';
import { gbmMax } from './gbm-max/index.js';
import { iid } from './iid/index.js';
import { jumpDiffusion } from './jump-diffusion/index.js';

export const ECONOMIES: readonly EconomyDefinition[] = [iid, chain, jumpDiffusion, affine, gbmMax];
