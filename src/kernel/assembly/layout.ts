// The kernel's own memory is reserved with memory.data; columns follow it.
// Loops over a column are do-while loops, since V8 hoists constants only out of a body that is sure to run.

export const BLOCK: i32 = 256;
/** The bytes of one lane of a column, and of the two lanes that a SIMD instruction takes. */
export const LANE: usize = 8;
export const PAIR: usize = 16;

const BLOCK_SIZE: usize = memory.data(4, 4);

export function setBlockSize(size: i32): void {
  store<i32>(BLOCK_SIZE, size);
}

export function blockSize(): i32 {
  return load<i32>(BLOCK_SIZE);
}

/** The bytes of a column that the block uses, rounded up to whole pairs. */
export function columnBytes(): usize {
  return <usize>((blockSize() + 1) >> 1) * PAIR;
}

/** Appends to a list those lanes of the pair at byte `at` that `mask` marks, and returns the list's new length. */
export function listLanes(list: usize, length: i32, at: usize, mask: v128): i32 {
  const lane = <i32>(at / LANE);
  const marks = i64x2.bitmask(mask);
  const afterFirst = length + (marks & 1);
  store<i32>(list + 4 * <usize>length, lane);
  store<i32>(list + 4 * <usize>afterFirst, lane + 1);
  return afterFirst + ((marks >> 1) & <i32>(lane + 1 < blockSize()));
}

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}
