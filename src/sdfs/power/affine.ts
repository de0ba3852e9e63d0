import type { Sdf } from '../sdf.js';

export function powerOnAffine(): Sdf {
  throw new Error('not built yet');
}
