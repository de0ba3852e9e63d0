import type { Sdf } from '../sdf.js';

export function epsteinZinOnAffine(): Sdf {
  throw new Error('not built yet');
}
