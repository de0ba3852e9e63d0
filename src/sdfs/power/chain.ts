import type { Sdf } from '../sdf.js';

export function powerOnChain(): Sdf {
  throw new Error('not built yet');
}
