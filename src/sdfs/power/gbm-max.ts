import type { Sdf } from '../sdf.js';

export function powerOnGbmMax(): Sdf {
  throw new Error('not built yet');
}
