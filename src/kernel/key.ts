import seedrandom from 'seedrandom';

/** 128 bits, as four 32-bit words, from which every path's stream is derived. */
export type Key = readonly [number, number, number, number];

/** Spelt out, so that the published types need no declarations of seedrandom. */
interface RandomStream {
  (): number;
  double(): number;
  int32(): number;
}

/**
 * A generator for draws outside the paths. Each purpose has its own stream.
 * The text is terminated and carries its length, so that no seed is a prefix or a repetition of another.
 */
export function randomStream(seed: string | number, purpose: string): RandomStream {
  const text = String(seed);
  return seedrandom.tychei(`${purpose}\0${text.length}\0${text}\0`);
}

export function runKey(seed: string | number, purpose = 'paths'): Key {
  const stream = randomStream(seed, purpose);
  return [stream.int32(), stream.int32(), stream.int32(), stream.int32()];
}
