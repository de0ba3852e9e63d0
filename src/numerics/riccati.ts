import { expm1Over, log1pOver } from './stable.js';

/** variance y²/2 + drift y + level: the right side of the Riccati equation of a square-root process. */
export interface Quadratic {
  readonly variance: number;
  readonly drift: number;
  readonly level: number;
}

/** The root at which the quadratic falls, rationalised so that a variance of 0 needs no branch. */
export function fallingRoot({ variance, drift, level }: Quadratic): number | undefined {
  if (level === 0) return 0;
  const spread = Math.sqrt(drift * drift - 2 * variance * level);
  const root = drift <= 0 ? (2 * level) / (spread - drift) : -(drift + spread) / variance;
  return Number.isFinite(root) ? root : undefined;
}

/** When y' = variance y²/2 + drift y + level, from 0, reaches infinity. */
export function explosionOf({ variance, drift, level }: Quadratic): number {
  const discriminant = drift * drift - 2 * variance * level;
  const spread = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return (2 / spread) * Math.atan2(spread, drift);
  if (drift > 0 && variance * level > 0) return log1pOver(spread, (drift + spread) / (variance * level));
  return Number.POSITIVE_INFINITY;
}

/** That y, and its integral, before any explosion. */
export function solutionOf(quadratic: Quadratic, time: number): readonly [y: number, integral: number] {
  const { variance, drift, level } = quadratic;
  if (level === 0) return [0, 0];
  const discriminant = drift * drift - 2 * variance * level;
  const spread = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) {
    const sine = Math.sin((spread * time) / 2) / spread;
    const below = Math.cos((spread * time) / 2) - drift * sine;
    return [(2 * level * sine) / below, -(drift * time + 2 * Math.log(below)) / variance];
  }
  const limit = fallingRoot(quadratic);
  if (limit === undefined) return [level * time, (level * time * time) / 2];
  const elapsed = expm1Over(-spread, time);
  const bend = (variance * limit) / 2;
  if (drift > 0 && spread * time > 1) {
    // 1 + bend × elapsed, which here cancels almost to 0.
    const below = (level / limit - bend * Math.exp(-spread * time)) / spread;
    return [(level * elapsed) / below, limit * (time - Math.log(below) / bend)];
  }
  return [(level * elapsed) / (1 + bend * elapsed), limit * (time - log1pOver(bend, elapsed))];
}
