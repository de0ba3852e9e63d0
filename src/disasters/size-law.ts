/** The law of a disaster, as the change in log consumption Z = log(1 − size). */
export interface SizeLaw {
  /** Whether `outcomes` is the law itself, and not a quadrature rule for it. */
  readonly discrete: boolean;
  /** Whether Z can be above zero. */
  readonly canRise: boolean;
  /** Every probability is positive, and they sum to 1. */
  readonly outcomes: readonly { readonly logJump: number; readonly probability: number }[];
  /** log E exp(kZ), without overflow; Infinity where it diverges. */
  logMoment(k: number): number;
  /** E (exp(kZ) − 1)/k, which is E Z at k = 0; infinite where it diverges. */
  growthMoment(k: number): number;
  /** The mean and the second to fourth central moments of Z, under the law tilted by exp(tilt Z). */
  centralMoments(tilt?: number): readonly [mean: number, second: number, third: number, fourth: number];
  /** P(Z ≤ z), under the law tilted by exp(tilt Z). */
  cdf(z: number, tilt?: number): number;
  /** Turns a uniform on (0, 1) into a draw of Z, from the law tilted by exp(tilt Z). */
  sampler(tilt?: number): (uniform: number) => number;
}
