// Functions of a discrete state, which a column holds as an index into a table.
import { columnBytes, LANE, PAIR } from './layout';

function entriesPair(table: usize, indices: v128): v128 {
  const offsets = i32x4.shl(i32x4.trunc_sat_f64x2_s_zero(indices), 3);
  const first = v128.load64_zero(table + <usize>i32x4.extract_lane(offsets, 0));
  return v128.load64_lane(table + <usize>i32x4.extract_lane(offsets, 1), first, 1);
}

/** out = table[index]. */
export function gather(out: usize, table: usize, index: usize): void {
  const end = columnBytes();
  let at: usize = 0;
  do {
    v128.store(out + at, inline.always(entriesPair(table, v128.load(index + at))));
    at += PAIR;
  } while (at < end);
}

/** out = x − table[index]. */
export function subtractGathered(out: usize, x: usize, table: usize, index: usize): void {
  const end = columnBytes();
  let at: usize = 0;
  do {
    const entries = inline.always(entriesPair(table, v128.load(index + at)));
    v128.store(out + at, f64x2.sub(v128.load(x + at), entries));
    at += PAIR;
  } while (at < end);
}

/** out = the number of `count` tables, laid end to end with `length` entries each, in which table[index] ≤ x. */
export function countPassed(out: usize, x: usize, tables: usize, count: i32, length: i32, index: usize): void {
  const end = columnBytes();
  const tableBytes = <usize>length * LANE;
  const tablesEnd = tables + <usize>count * tableBytes;
  let at: usize = 0;
  do {
    let passed = f64x2.splat(0);
    for (let table = tables; table < tablesEnd; table += tableBytes) {
      const entries = inline.always(entriesPair(table, v128.load(index + at)));
      passed = f64x2.add(passed, v128.and(f64x2.le(entries, v128.load(x + at)), f64x2.splat(1)));
    }
    v128.store(out + at, passed);
    at += PAIR;
  } while (at < end);
}
