// Normal and exponential draws by the ziggurat of Marsaglia and Tsang (2000), with 1,024 layers of equal area.
// The low 10 bits of a draw pick the layer and the top 52 the point in it, so the two share no bit (Doornik 2005).
import { BLOCK, columnBytes, LANE, listLanes, PAIR } from './layout';
import { bitsAt, bitsPair, isAntithetic, toUniform, toUniformPair, uniformAt } from './streams';

const LAYERS: i32 = 1024;
/** Where each tail starts, and the area of a layer: the values at which the top layer closes. */
const NORMAL_TAIL: f64 = 4.038849846109505;
const NORMAL_AREA: f64 = 0.0012263246463530852;
const EXPONENTIAL_TAIL: f64 = 9.256164544265545;
const EXPONENTIAL_AREA: f64 = 0.00097967899066202;

/** The width of each layer, from the base up. A point within the width of the next layer lies under the density. */
const NORMAL_WIDTHS: usize = memory.data((LAYERS + 1) * 8, 16);
const EXPONENTIAL_WIDTHS: usize = memory.data((LAYERS + 1) * 8, 16);
/** The lanes whose point was not within it, and the bits that each lane drew. */
const DOUBTFUL: usize = memory.data((BLOCK + 2) * 4, 16);
const DRAWN: usize = memory.data(BLOCK * 8, 16);

function bell(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

function width(widths: usize, layer: i32): f64 {
  return load<f64>(widths + <usize>layer * LANE);
}

export function buildZiggurats(): void {
  let normal = NORMAL_TAIL;
  let exponential = EXPONENTIAL_TAIL;
  store<f64>(NORMAL_WIDTHS, NORMAL_AREA / bell(normal));
  store<f64>(EXPONENTIAL_WIDTHS, EXPONENTIAL_AREA / Math.exp(-exponential));
  for (let layer: usize = 1; layer < <usize>LAYERS; layer++) {
    store<f64>(NORMAL_WIDTHS + layer * LANE, normal);
    store<f64>(EXPONENTIAL_WIDTHS + layer * LANE, exponential);
    normal = Math.sqrt(-2 * Math.log(NORMAL_AREA / normal + bell(normal)));
    exponential = -Math.log(EXPONENTIAL_AREA / exponential + Math.exp(-exponential));
  }
}

/** Marsaglia's (1964) draw from beyond the tail's start. */
function normalTail(lane: i32): f64 {
  while (true) {
    const excess = -Math.log(uniformAt(lane)) / NORMAL_TAIL;
    if (-2 * Math.log(uniformAt(lane)) > excess * excess) return NORMAL_TAIL + excess;
  }
}

function normalFrom(firstBits: u64, lane: i32): f64 {
  let bits = firstBits;
  while (true) {
    const layer = <i32>bits & (LAYERS - 1);
    const outer = width(NORMAL_WIDTHS, layer);
    const inner = width(NORMAL_WIDTHS, layer + 1);
    const x = (2 * toUniform(bits) - 1) * outer;
    if (abs(x) < inner) return x;
    if (layer === 0) return copysign(normalTail(lane), x);
    const floor = bell(outer);
    if (floor + uniformAt(lane) * (bell(inner) - floor) < bell(x)) return x;
    bits = bitsAt(lane);
  }
}

function exponentialFrom(firstBits: u64, lane: i32): f64 {
  let bits = firstBits;
  while (true) {
    const layer = <i32>bits & (LAYERS - 1);
    const outer = width(EXPONENTIAL_WIDTHS, layer);
    const inner = width(EXPONENTIAL_WIDTHS, layer + 1);
    const x = toUniform(bits) * outer;
    if (x < inner) return x;
    if (layer === 0) return EXPONENTIAL_TAIL - Math.log(uniformAt(lane));
    const floor = Math.exp(-outer);
    if (floor + uniformAt(lane) * (Math.exp(-inner) - floor) < Math.exp(-x)) return x;
    bits = bitsAt(lane);
  }
}

export function normalAt(lane: i32): f64 {
  return normalFrom(bitsAt(lane), lane);
}

export function exponentialAt(lane: i32): f64 {
  return exponentialFrom(bitsAt(lane), lane);
}

/** Puts a point of a random layer in each lane, lists the doubtful lanes, and returns their number. */
function fillPoints(out: usize, widths: usize, signed: bool): i32 {
  const end = columnBytes();
  let doubtful = 0;
  let at: usize = 0;
  do {
    const bits = inline.always(bitsPair(at));
    const first = v128.load(widths + <usize>(i32x4.extract_lane(bits, 0) & (LAYERS - 1)) * LANE);
    const second = v128.load(widths + <usize>(i32x4.extract_lane(bits, 2) & (LAYERS - 1)) * LANE);
    let share = inline.always(toUniformPair(bits));
    if (signed) share = f64x2.sub(f64x2.add(share, share), f64x2.splat(1));
    const x = f64x2.mul(share, v128.shuffle<f64>(first, second, 0, 2));
    const outside = f64x2.ge(signed ? f64x2.abs(x) : x, v128.shuffle<f64>(first, second, 1, 3));
    v128.store(out + at, x);
    if (v128.any_true(outside)) {
      v128.store(DRAWN + at, bits);
      doubtful = inline.always(listLanes(DOUBTFUL, doubtful, at, outside));
    }
    at += PAIR;
  } while (at < end);
  return doubtful;
}

export function fillNormal(out: usize): void {
  const doubtful = inline.always(fillPoints(out, NORMAL_WIDTHS, true));
  for (let i = 0; i < doubtful; i++) {
    const lane = load<i32>(DOUBTFUL + 4 * <usize>i);
    store<f64>(out + <usize>lane * LANE, normalFrom(load<u64>(DRAWN + <usize>lane * LANE), lane));
  }
  if (!isAntithetic()) return;
  const end = out + columnBytes();
  for (let at = out; at < end; at += PAIR) store<f64>(at + LANE, -load<f64>(at));
}

export function fillExponential(out: usize): void {
  const doubtful = inline.always(fillPoints(out, EXPONENTIAL_WIDTHS, false));
  for (let i = 0; i < doubtful; i++) {
    const lane = load<i32>(DOUBTFUL + 4 * <usize>i);
    store<f64>(out + <usize>lane * LANE, exponentialFrom(load<u64>(DRAWN + <usize>lane * LANE), lane));
  }
}
