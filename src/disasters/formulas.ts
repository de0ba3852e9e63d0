import type { Formulas } from '../results.js';
import type { SizeLaw } from './size-law.js';

/** The mean fall, and for a discrete law the smallest and the largest. */
export function sizeFormulas(sizes: SizeLaw): Formulas {
  const mean = { 'disasterSize.mean': () => -Math.expm1(sizes.logMoment(1)) };
  if (!sizes.discrete) return mean;
  const falls = (): number[] => sizes.outcomes.map(({ logJump }) => -Math.expm1(logJump));
  return { ...mean, 'disasterSize.min': () => Math.min(...falls()), 'disasterSize.max': () => Math.max(...falls()) };
}
