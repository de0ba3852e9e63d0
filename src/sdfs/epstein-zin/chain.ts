import type { Sdf } from '../sdf.js';

export function epsteinZinOnChain(): Sdf {
  throw new Error('not built yet');
}
