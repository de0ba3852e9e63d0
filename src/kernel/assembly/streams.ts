// A xoshiro256++ generator (Blackman and Vigna 2021) for each path.
import { BLOCK, columnBytes, LANE, PAIR, setBlockSize } from './layout';

/** For each pair of lanes, the four state words of both, word by word. */
const STATES: usize = memory.data(BLOCK * 32, 64);
const ANTITHETIC: usize = memory.data(4, 4);
const ONE_BITS: u64 = 0x3ff0000000000000;
/** 1 − 2^−53. Subtracted from a double in [1, 2), it leaves the midpoint of one of 2^52 equal cells of (0, 1). */
const JUST_BELOW_ONE: f64 = 1 - f64.EPSILON / 2;

function stateOf(lane: i32): usize {
  return STATES + <usize>(lane >> 1) * 4 * PAIR + <usize>(lane & 1) * LANE;
}

/** The output function of SplitMix64 (Steele, Lea and Flood 2014): a bijection that scatters neighbouring inputs. */
function scatter(input: u64): u64 {
  const first: u64 = ((<u64>0xbf58476d) << 32) | 0x1ce4e5b9;
  const second: u64 = ((<u64>0x94d049bb) << 32) | 0x133111eb;
  let z = (input ^ (input >> 30)) * first;
  z = (z ^ (z >> 27)) * second;
  return z ^ (z >> 31);
}

/** Each state word is a bijection of 4 × path + word under the key, so no two paths of a run share a word. */
export function seed(key0: u32, key1: u32, key2: u32, key3: u32, firstPath: f64, size: i32, antithetic: i32): void {
  const inner: u64 = ((<u64>key0) << 32) | key1;
  const outer: u64 = ((<u64>key2) << 32) | key3;
  setBlockSize(size);
  store<i32>(ANTITHETIC, antithetic);
  for (let lane = 0; lane < ((size + 1) & ~1); lane++) {
    const path = <u64>firstPath + <u64>lane;
    for (let word: usize = 0; word < 4; word++) {
      store<u64>(stateOf(lane) + word * PAIR, scatter(scatter(inner + 4 * path + <u64>word) ^ outer));
    }
  }
}

export function isAntithetic(): bool {
  return load<i32>(ANTITHETIC) !== 0;
}

/** The next 64 bits of the two lanes at byte `at` of a column. */
export function bitsPair(at: usize): v128 {
  const state = STATES + 4 * at;
  const s0 = v128.load(state);
  const s1 = v128.load(state, 16);
  const s2 = v128.xor(v128.load(state, 32), s0);
  const s3 = v128.load(state, 48);
  const sum = i64x2.add(s0, s3);
  const mixed = v128.xor(s3, s1);
  v128.store(state, v128.xor(s0, mixed));
  v128.store(state, v128.xor(s1, s2), 16);
  v128.store(state, v128.xor(s2, i64x2.shl(s1, 17)), 32);
  v128.store(state, v128.or(i64x2.shl(mixed, 45), i64x2.shr_u(mixed, 19)), 48);
  return i64x2.add(v128.or(i64x2.shl(sum, 23), i64x2.shr_u(sum, 41)), s0);
}

/** The same step for one lane. */
export function bitsAt(lane: i32): u64 {
  const state = stateOf(lane);
  const s0 = load<u64>(state);
  const s1 = load<u64>(state, 16);
  const s2 = load<u64>(state, 32) ^ s0;
  const s3 = load<u64>(state, 48);
  const mixed = s3 ^ s1;
  store<u64>(state, s0 ^ mixed);
  store<u64>(state, s1 ^ s2, 16);
  store<u64>(state, s2 ^ (s1 << 17), 32);
  store<u64>(state, rotl<u64>(mixed, 45), 48);
  return rotl<u64>(s0 + s3, 23) + s0;
}

/** From the top 52 bits. */
export function toUniform(bits: u64): f64 {
  return reinterpret<f64>((bits >> 12) | ONE_BITS) - JUST_BELOW_ONE;
}

export function toUniformPair(bits: v128): v128 {
  return f64x2.sub(v128.or(i64x2.shr_u(bits, 12), f64x2.splat(1)), f64x2.splat(JUST_BELOW_ONE));
}

export function uniformAt(lane: i32): f64 {
  return toUniform(bitsAt(lane));
}

export function fillUniform(out: usize): void {
  const end = columnBytes();
  let at: usize = 0;
  do {
    const bits = inline.always(bitsPair(at));
    v128.store(out + at, inline.always(toUniformPair(bits)));
    at += PAIR;
  } while (at < end);
}
