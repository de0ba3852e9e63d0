// Sums over the years of each path, and what follows from them. Data lie in rows of one value for each lane.
// Years are staged a tile at a time, so that the sums stay in registers while a pair of lanes runs down the tile.

/** A block's lanes and one spare cache line, in bytes. `ROW` in simulate/statistics/rows.ts is the same in doubles. */
const ROW: usize = 2112;
const PAIR: usize = 16;
/** A histogram's bin: its count, its least value, and its greatest value negated. */
const BIN: usize = 24;

function rowBytes(size: i32): usize {
  return <usize>size * 8;
}

function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** All bits set in the lanes that hold zero. */
function zeroAt(address: usize): v128 {
  return f64x2.eq(v128.load(address), f64x2.splat(0));
}

/** out = x − centre. Returns whether any lane differs from the centre. */
export function stageYear(out: usize, x: usize, centre: f64, size: i32): bool {
  const centres = f64x2.splat(centre);
  const end = rowBytes(size);
  let seen = f64x2.splat(0);
  // Four pairs a turn. Both rows are padded to a whole cache line.
  let at: usize = 0;
  do {
    const first = f64x2.sub(v128.load(x + at), centres);
    const second = f64x2.sub(v128.load(x + at, 16), centres);
    const third = f64x2.sub(v128.load(x + at, 32), centres);
    const fourth = f64x2.sub(v128.load(x + at, 48), centres);
    v128.store(out + at, first);
    v128.store(out + at, second, 16);
    v128.store(out + at, third, 32);
    v128.store(out + at, fourth, 48);
    seen = v128.or(seen, v128.or(v128.or(first, second), v128.or(third, fourth)));
    at += 4 * PAIR;
  } while (at < end);
  return v128.any_true(seen);
}

/** out = the row above + x − centre. */
export function stageRunningSum(out: usize, x: usize, centre: f64, size: i32): void {
  const centres = f64x2.splat(centre);
  const end = rowBytes(size);
  let at: usize = 0;
  do {
    v128.store(out + at, f64x2.add(v128.load(out - ROW + at), f64x2.sub(v128.load(x + at), centres)));
    at += PAIR;
  } while (at < end);
}

/**
 * Adds rows 1 to `years` of a tile to seven rows of sums: d, d², d³ and d⁴ over years, then a + b, a² + b² and ab over
 * pairs (a, b) of successive years. Row 0 is the year before, and is zero at the start of a path.
 */
export function addYears(sums: usize, tile: usize, years: i32, startsPath: bool, size: i32): void {
  const end = rowBytes(size);
  const depth = <usize>years * ROW;
  let at: usize = 0;
  do {
    const top = tile + at;
    const before = v128.load(top);
    let last = before;
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    let lagged = first;
    for (let row = top + ROW; row <= top + depth; row += ROW) {
      const value = v128.load(row);
      const square = f64x2.mul(value, value);
      first = f64x2.add(first, value);
      second = f64x2.add(second, square);
      third = f64x2.add(third, f64x2.mul(square, value));
      fourth = f64x2.add(fourth, f64x2.mul(square, square));
      lagged = f64x2.add(lagged, f64x2.mul(value, last));
      last = value;
    }
    // Each year is in two of the tile's pairs, but for its last, the one before it, and a path's first.
    const opening = startsPath ? v128.load(top + ROW) : f64x2.splat(0);
    const ends = f64x2.sub(f64x2.sub(before, last), opening);
    const endSquares = f64x2.sub(
      f64x2.sub(f64x2.mul(before, before), f64x2.mul(last, last)),
      f64x2.mul(opening, opening),
    );
    inline.always(addTo(sums + at, first));
    inline.always(addTo(sums + at + ROW, second));
    inline.always(addTo(sums + at + 2 * ROW, third));
    inline.always(addTo(sums + at + 3 * ROW, fourth));
    inline.always(addTo(sums + at + 4 * ROW, f64x2.add(f64x2.add(first, first), ends)));
    inline.always(addTo(sums + at + 5 * ROW, f64x2.add(f64x2.add(second, second), endSquares)));
    inline.always(addTo(sums + at + 6 * ROW, lagged));
    at += PAIR;
  } while (at < end);
}

/** As `addYears`, without the years marked in the tile `excluded` and the pairs that touch them. */
export function addKeptYears(sums: usize, tile: usize, excluded: usize, years: i32, size: i32): void {
  const end = rowBytes(size);
  const depth = <usize>years * ROW;
  let at: usize = 0;
  do {
    let lastKept = inline.always(zeroAt(excluded + at));
    let last = v128.and(v128.load(tile + at), lastKept);
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    let paired = first;
    let pairedSquares = first;
    let lagged = first;
    for (let row = at + ROW; row <= at + depth; row += ROW) {
      const kept = inline.always(zeroAt(excluded + row));
      const both = v128.and(kept, lastKept);
      const value = v128.and(v128.load(tile + row), kept);
      const square = f64x2.mul(value, value);
      first = f64x2.add(first, value);
      second = f64x2.add(second, square);
      third = f64x2.add(third, f64x2.mul(square, value));
      fourth = f64x2.add(fourth, f64x2.mul(square, square));
      paired = f64x2.add(paired, v128.and(f64x2.add(value, last), both));
      pairedSquares = f64x2.add(pairedSquares, v128.and(f64x2.add(square, f64x2.mul(last, last)), both));
      lagged = f64x2.add(lagged, f64x2.mul(value, last));
      last = value;
      lastKept = kept;
    }
    inline.always(addTo(sums + at, first));
    inline.always(addTo(sums + at + ROW, second));
    inline.always(addTo(sums + at + 2 * ROW, third));
    inline.always(addTo(sums + at + 3 * ROW, fourth));
    inline.always(addTo(sums + at + 4 * ROW, paired));
    inline.always(addTo(sums + at + 5 * ROW, pairedSquares));
    inline.always(addTo(sums + at + 6 * ROW, lagged));
    at += PAIR;
  } while (at < end);
}

/** Adds to two rows the number of years and of pairs that `addKeptYears` keeps. */
export function countKeptYears(counts: usize, excluded: usize, years: i32, size: i32): void {
  const end = rowBytes(size);
  const depth = <usize>years * ROW;
  const one = f64x2.splat(1);
  let at: usize = 0;
  do {
    let lastKept = inline.always(zeroAt(excluded + at));
    let singles = f64x2.splat(0);
    let pairs = singles;
    for (let row = at + ROW; row <= at + depth; row += ROW) {
      const kept = v128.and(one, inline.always(zeroAt(excluded + row)));
      singles = f64x2.add(singles, kept);
      pairs = f64x2.add(pairs, v128.and(kept, lastKept));
      lastKept = kept;
    }
    inline.always(addTo(counts + at, singles));
    inline.always(addTo(counts + at + ROW, pairs));
    at += PAIR;
  } while (at < end);
}

function sumWindows(sums: usize, x: usize, y: usize, excluded: usize, horizon: i32, windows: i32, size: i32): void {
  const end = rowBytes(size);
  const span = <usize>horizon * ROW;
  const depth = <usize>windows * ROW;
  let at: usize = 0;
  do {
    let count = f64x2.splat(excluded ? 0 : <f64>windows);
    let sumX = f64x2.splat(0);
    let sumY = sumX;
    let sumXX = sumX;
    let sumXY = sumX;
    let sumYY = sumX;
    for (let row = at; row < at + depth; row += ROW) {
      let predictor = v128.load(x + row);
      let outcome = f64x2.sub(v128.load(y + row + span), v128.load(y + row));
      if (excluded) {
        const kept = f64x2.eq(v128.load(excluded + row + span), v128.load(excluded + row));
        predictor = v128.and(predictor, kept);
        outcome = v128.and(outcome, kept);
        count = f64x2.add(count, v128.and(f64x2.splat(1), kept));
      }
      sumX = f64x2.add(sumX, predictor);
      sumY = f64x2.add(sumY, outcome);
      sumXX = f64x2.add(sumXX, f64x2.mul(predictor, predictor));
      sumXY = f64x2.add(sumXY, f64x2.mul(predictor, outcome));
      sumYY = f64x2.add(sumYY, f64x2.mul(outcome, outcome));
    }
    inline.always(addTo(sums + at, count));
    inline.always(addTo(sums + at + ROW, sumX));
    inline.always(addTo(sums + at + 2 * ROW, sumY));
    inline.always(addTo(sums + at + 3 * ROW, sumXX));
    inline.always(addTo(sums + at + 4 * ROW, sumXY));
    inline.always(addTo(sums + at + 5 * ROW, sumYY));
    at += PAIR;
  } while (at < end);
}

/**
 * Adds to six rows the sums of 1, x, y, x², xy and y² over windows that start on successive rows. The tile `y` holds
 * running sums, and so does `excluded` unless it is 0: a window in which it rises is left out.
 */
export function addWindows(
  sums: usize,
  x: usize,
  y: usize,
  excluded: usize,
  horizon: i32,
  windows: i32,
  size: i32,
): void {
  // Two copies, so that the usual one is compiled without the test.
  if (excluded) inline.always(sumWindows(sums, x, y, excluded, horizon, windows, size));
  else inline.always(sumWindows(sums, x, y, 0, horizon, windows, size));
}

/** Σ a b over whole cache lines. */
function dot(a: usize, b: usize, end: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  let at: usize = 0;
  do {
    first = f64x2.add(first, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    second = f64x2.add(second, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
    third = f64x2.add(third, f64x2.mul(v128.load(a + at, 32), v128.load(b + at, 32)));
    fourth = f64x2.add(fourth, f64x2.mul(v128.load(a + at, 48), v128.load(b + at, 48)));
    at += 4 * PAIR;
  } while (at < end);
  const total = f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth));
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

/**
 * Takes the row `counts` and `width` − 1 rows from `sums`. For each in turn, adds to `out` its total over the lanes,
 * then its products with the rows before it and with itself. Clears the lanes past `size`.
 */
export function addCrossProducts(out: usize, ones: usize, counts: usize, sums: usize, width: i32, size: i32): void {
  const end = rowBytes((size + 7) & ~7);
  let next = out;
  for (let i = 0; i < width; i++) {
    const row = i ? sums + <usize>(i - 1) * ROW : counts;
    for (let at = rowBytes(size); at < end; at += 8) store<f64>(row + at, 0);
    store<f64>(next, load<f64>(next) + dot(row, ones, end));
    next += 8;
    for (let j = 0; j <= i; j++) {
      store<f64>(next, load<f64>(next) + dot(row, j ? sums + <usize>(j - 1) * ROW : counts, end));
      next += 8;
    }
  }
}

/** meanSquare − mean², or NaN where rounding could explain it: in the sums of `count` terms, or in the data. */
function varianceOf(mean: v128, meanSquare: v128, count: v128, noise: f64): v128 {
  const variance = f64x2.sub(meanSquare, f64x2.mul(mean, mean));
  const rounding = f64x2.mul(meanSquare, f64x2.mul(count, f64x2.splat(4 * f64.EPSILON)));
  const isReal = f64x2.gt(variance, f64x2.add(rounding, f64x2.splat(noise * noise)));
  return v128.bitselect(variance, f64x2.splat(f64.NaN), isReal);
}

/**
 * From the sums of `addYears`, writes six rows: each path's mean, s.d., skewness, kurtosis, autocorrelation, and mean
 * over s.d. What a path does not define is NaN. An s.d. under `noise` is zero.
 */
export function describePaths(out: usize, counts: usize, sums: usize, centre: f64, noise: f64, size: i32): void {
  const end = rowBytes(size);
  const one = f64x2.splat(1);
  let at: usize = 0;
  do {
    const years = v128.load(counts + at);
    const share = f64x2.div(one, years);
    const first = f64x2.mul(v128.load(sums + at), share);
    const second = f64x2.mul(v128.load(sums + at + ROW), share);
    const third = f64x2.mul(v128.load(sums + at + 2 * ROW), share);
    const fourth = f64x2.mul(v128.load(sums + at + 3 * ROW), share);
    const mean = f64x2.add(f64x2.splat(centre), f64x2.div(v128.load(sums + at), years));
    const variance = inline.always(varianceOf(first, second, years, noise));
    const varies = f64x2.eq(variance, variance);
    const sd = f64x2.sqrt(f64x2.div(v128.and(variance, varies), f64x2.sub(one, share)));

    // With m the mean and v the variance: m₃ = E d³ − m (3v + m²), and m₄ = E d⁴ − m (4m₃ + m (6v + m²)).
    const firstSquared = f64x2.mul(first, first);
    const cubic = f64x2.sub(third, f64x2.mul(first, f64x2.add(f64x2.mul(f64x2.splat(3), variance), firstSquared)));
    const inner = f64x2.mul(first, f64x2.add(f64x2.mul(f64x2.splat(6), variance), firstSquared));
    const quartic = f64x2.sub(fourth, f64x2.mul(first, f64x2.add(f64x2.mul(f64x2.splat(4), cubic), inner)));
    const overSquare = f64x2.div(one, f64x2.mul(variance, variance));

    const pairs = v128.load(counts + at + ROW);
    const pairShare = f64x2.div(f64x2.splat(0.5), pairs);
    const pairMean = f64x2.mul(v128.load(sums + at + 4 * ROW), pairShare);
    const pairSquare = f64x2.mul(v128.load(sums + at + 5 * ROW), pairShare);
    const product = f64x2.mul(v128.load(sums + at + 6 * ROW), f64x2.add(pairShare, pairShare));
    const covariance = f64x2.sub(product, f64x2.mul(pairMean, pairMean));

    v128.store(out + at, mean);
    v128.store(out + at + ROW, v128.bitselect(sd, f64x2.splat(f64.NaN), f64x2.gt(years, one)));
    v128.store(out + at + 2 * ROW, f64x2.mul(f64x2.mul(cubic, overSquare), f64x2.sqrt(variance)));
    v128.store(out + at + 3 * ROW, f64x2.mul(quartic, overSquare));
    v128.store(
      out + at + 4 * ROW,
      f64x2.div(covariance, inline.always(varianceOf(pairMean, pairSquare, pairs, noise))),
    );
    v128.store(out + at + 5 * ROW, v128.bitselect(f64x2.div(mean, sd), f64x2.splat(f64.NaN), varies));
    at += PAIR;
  } while (at < end);
}

/** From the sums of `addWindows`, writes two rows: each path's slope and R², or NaN. */
export function regressPaths(out: usize, sums: usize, noise: f64, size: i32): void {
  const end = rowBytes(size);
  let at: usize = 0;
  do {
    const count = v128.load(sums + at);
    const share = f64x2.div(f64x2.splat(1), count);
    const x = f64x2.mul(v128.load(sums + at + ROW), share);
    const y = f64x2.mul(v128.load(sums + at + 2 * ROW), share);
    const xx = f64x2.mul(v128.load(sums + at + 3 * ROW), share);
    const xy = f64x2.mul(v128.load(sums + at + 4 * ROW), share);
    const yy = f64x2.mul(v128.load(sums + at + 5 * ROW), share);
    const covariance = f64x2.sub(xy, f64x2.mul(x, y));
    const slope = f64x2.div(covariance, inline.always(varianceOf(x, xx, count, noise)));
    v128.store(out + at, slope);
    v128.store(out + at + ROW, f64x2.div(f64x2.mul(slope, covariance), inline.always(varianceOf(y, yy, count, noise))));
    at += PAIR;
  } while (at < end);
}

/**
 * Counts each finite value `weight` times in a histogram whose bins are equal in t / (1 + |t|), where
 * t = (value − middle) / scale. `places` is a row to work in.
 */
export function tally(
  histogram: usize,
  bins: i32,
  middle: f64,
  scale: f64,
  values: usize,
  places: usize,
  weight: f64,
  size: i32,
): void {
  const end = rowBytes(size);
  const half = f64x2.splat(<f64>bins / 2);
  // Adding 2⁵² rounds to a whole number, and leaves it in the low bits.
  const shift = f64x2.splat(4503599627370496);
  const lastPlace = f64x2.splat(<f64>(bins - 1));
  let at: usize = 0;
  do {
    const gap = f64x2.sub(v128.load(values + at), f64x2.splat(middle));
    const squeezed = f64x2.div(gap, f64x2.add(f64x2.splat(scale), f64x2.abs(gap)));
    const place = f64x2.pmin(f64x2.add(half, f64x2.mul(half, squeezed)), lastPlace);
    v128.store(places + at, f64x2.add(place, shift));
    at += PAIR;
  } while (at < end);
  const negateSecond = i64x2(0, i64.MIN_VALUE);
  for (let at: usize = 0; at < end; at += 8) {
    // The high word is that of 2⁵² unless the value was not finite.
    if (load<u32>(places + at, 4) !== 0x43300000) continue;
    const bin = histogram + <usize>load<u32>(places + at) * BIN;
    store<f64>(bin, load<f64>(bin) + weight);
    v128.store(bin, f64x2.pmin(v128.load(bin, 8), v128.xor(v128.load64_splat(values + at), negateSecond)), 8);
  }
}
