import { disappointment } from './disappointment/index.js';
import { entropicTilt } from './entropic-tilt/index.js';
import { epsteinZin } from './epstein-zin/index.js';
import { power } from './power/index.js';
import type { SdfDefinition } from './sdf.js';
import { shortfall } from './shortfall/index.js';

export const SDFS: readonly SdfDefinition[] = [power, epsteinZin, entropicTilt, disappointment, shortfall];
