/**
 * Numbers as ASCII digits, straight into bytes. Making a string of each takes several times as long, and would be
 * nearly all the cost of a CSV. Each function returns the place after its digits.
 */

const ZERO = 0x30;
const POINT = 0x2e;
const MINUS = 0x2d;
/** The powers of ten that a double holds exactly. */
const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPLITTER = 2 ** 27 + 1;
/** Far above the rounding error of the last eight digits, which is 1e-8. */
const MARGIN = 1e-6;

const bits = new DataView(new ArrayBuffer(8));

/** Exactly `count` digits of a whole number below 2^31. */
function putDigits(value: number, count: number, out: Uint8Array, at: number): number {
  let rest = value >>> 0;
  for (let i = at + count - 1; i >= at; i--) {
    const next = (rest / 10) >>> 0;
    out[i] = (ZERO + rest - Math.imul(10, next)) | 0;
    rest = next;
  }
  return at + count;
}

/** A whole number from 0 to 2^31 − 1. */
export function putCount(value: number, out: Uint8Array, at: number): number {
  let count = 1;
  while (value >= TENS[count]) count++;
  return putDigits(value, count, out, at);
}

/** a·b − (a·b rounded), exactly (Dekker 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The multiple of 100, or else of 10, or else of 1, that is nearest to `target` and within `reach` of it.
 * NaN if it is too close to call. `reach` is under 12, so no rounder number can be within it but that multiple of 100.
 */
function roundest(target: number, reach: number): number {
  for (let power = 2; power >= 0; power--) {
    const unit = TENS[power];
    const candidate = Math.floor(target / unit + 0.5) * unit;
    const distance = Math.abs(candidate - target);
    if (distance < reach + MARGIN) return distance < Math.min(reach, unit / 2) - MARGIN ? candidate : Number.NaN;
  }
  return Number.NaN;
}

/**
 * The text of String(value), for a cell that is not whole. It declines, returning −1, outside 1e-5 to 1e9 in size and
 * in rare close calls. The value is scaled exactly to 17 digits before the point; any whole number within half its
 * spacing, so scaled, reads back as the same double.
 */
export function putFraction(column: Float64Array, row: number, out: Uint8Array, at: number): number {
  const value = column[row];
  const size = Math.abs(value);
  if (!(size >= 1e-5 && size < 1e9)) return -1;
  bits.setFloat64(0, size);
  const exponent = bits.getUint32(0) >>> 20;
  bits.setUint32(0, exponent << 20);
  bits.setUint32(4, 0);
  const powerOfTwo = bits.getFloat64(0);
  // The spacing of doubles is uneven there.
  if (size === powerOfTwo) return -1;

  let decimals = 16 - Math.floor((exponent - 1023) * Math.LOG10E * Math.LN2);
  if (size * TENS[decimals] >= 1e17) decimals--;
  const scale = TENS[decimals];
  const top = Math.floor((size * scale) / 1e8);
  const bottom = roundest(
    size * scale - top * 1e8 + productError(size, scale),
    (powerOfTwo * scale * Number.EPSILON) / 2,
  );
  const carry = Math.floor(bottom / 1e8);
  if (!(top + carry >= 1e8 && top + carry < 1e9)) return -1;

  let start = at;
  if (value < 0) out[start++] = MINUS;
  // Zeros lead, so that there is a digit before the point. All are written one place on, to leave the point room.
  const zeros = Math.max(0, decimals - 16);
  let end = putDigits(top + carry, 9, out, putDigits(0, zeros, out, start + 1));
  end = putDigits(bottom - carry * 1e8, 8, out, end);
  const point = end - decimals - 1;
  for (let i = start; i < point; i++) out[i] = out[i + 1];
  out[point] = POINT;
  while (out[end - 1] === ZERO) end--;
  return end;
}
