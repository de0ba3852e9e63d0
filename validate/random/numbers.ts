import fc, { type Arbitrary } from 'fast-check';

const STEPS = 200;

/** A short decimal between two ends, so that a shrunk scenario reads well. It shrinks towards the first. */
export function between(from: number, to: number): Arbitrary<number> {
  return fc.integer({ min: 0, max: STEPS }).map((step) => short(from + (step / STEPS) * (to - from)));
}

export function short(value: number): number {
  return Math.abs(value) < 1e-15 ? 0 : Number(value.toPrecision(4));
}

/** An ordinary value two times in three, and otherwise a limit at which some formula is 0/0 or changes its branch. */
export function orLimit(ordinary: Arbitrary<number>, ...limits: [number, ...number[]]): Arbitrary<number> {
  return fc.oneof(
    { withCrossShrink: true },
    { arbitrary: ordinary, weight: 2 },
    { arbitrary: fc.constantFrom(...limits), weight: 1 },
  );
}

/** Absent one time in `rarity`, and shrinks to absent. */
export function maybe<T>(arbitrary: Arbitrary<T>, rarity = 2): Arbitrary<T | undefined> {
  return fc.option(arbitrary, { nil: undefined, freq: rarity });
}

/** Probabilities, some of them zero. */
export function law(size: number): Arbitrary<number[]> {
  return fc.array(fc.constantFrom<number>(1, 0, 2, 3, 5, 40), { minLength: size, maxLength: size }).map((weights) => {
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => (total > 0 ? weight / total : 1 / size));
  });
}
