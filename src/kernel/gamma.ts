import type { Kernel } from './kernel.js';

/** A Gamma draw of unit scale from one path's stream (Marsaglia and Tsang 2000). */
export function gammaAt(kernel: Kernel, lane: number, shape: number): number {
  if (shape < 1) return gammaAt(kernel, lane, shape + 1) * Math.exp(-kernel.exponentialAt(lane) / shape);
  const mode = shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * mode);
  for (;;) {
    const normal = kernel.normalAt(lane);
    const root = 1 + spread * normal;
    if (root <= 0) continue;
    const cube = root * root * root;
    const logRatio = (normal * normal) / 2 + mode * (1 - cube + Math.log(cube));
    if (-kernel.exponentialAt(lane) < logRatio) return mode * cube;
  }
}
