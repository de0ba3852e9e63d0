import type { Sdf } from '../sdf.js';

export function powerOnIid(): Sdf {
  throw new Error('not built yet');
}
