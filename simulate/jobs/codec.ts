/** Summaries as JSON, with every bit kept: JSON has no typed arrays, infinities, NaN or negative zero. */

const ARRAY = '$doubles';
const NUMBER = '$double';
/** Few enough to pass as the arguments of one call. */
const BYTES_AT_ONCE = 8192;

function toBase64(doubles: Float64Array): string {
  const bytes = new Uint8Array(doubles.buffer, doubles.byteOffset, doubles.byteLength);
  let text = '';
  for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + BYTES_AT_ONCE));
  }
  return btoa(text);
}

function fromBase64(base64: string): Float64Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float64Array(bytes.buffer);
}

function mapParts(value: object, change: (part: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((part) => change(part));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part)]));
}

export function toJson(value: unknown): unknown {
  if (value instanceof Float64Array) return { [ARRAY]: toBase64(value) };
  if (Object.is(value, -0)) return { [NUMBER]: '-0' };
  if (typeof value === 'number' && !Number.isFinite(value)) return { [NUMBER]: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) {
    throw new TypeError(`a summary holds plain data and Float64Arrays, not a ${value.constructor?.name}`);
  }
  return mapParts(value, toJson);
}

export function fromJson(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ARRAY in value) return fromBase64(String(value[ARRAY]));
  if (NUMBER in value) return Number(value[NUMBER]);
  return mapParts(value, fromJson);
}
