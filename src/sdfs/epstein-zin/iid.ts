import type { Sdf } from '../sdf.js';

export function epsteinZinOnIid(): Sdf {
  throw new Error('not built yet');
}
