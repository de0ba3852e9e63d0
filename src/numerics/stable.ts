/** (e^{kz} − 1)/k, which is z at k = 0. Formulas written with it need no branch at that limit. */
export function expm1Over(k: number, z: number): number {
  return k === 0 || Math.abs(k * z) < 1e-100 ? z : Math.expm1(k * z) / k;
}

/** log(1 + kz)/k, which is z at k = 0: the inverse of `expm1Over`. */
export function log1pOver(k: number, z: number): number {
  return k === 0 || Math.abs(k * z) < 1e-100 ? z : Math.log1p(k * z) / k;
}

/** log Σ exp(value), without overflow. */
export function logSumExp(values: readonly number[] | Float64Array): number {
  let largest = -Infinity;
  for (const value of values) largest = Math.max(largest, value);
  if (!Number.isFinite(largest)) return largest;
  let total = 0;
  for (const value of values) total += Math.exp(value - largest);
  return largest + Math.log(total);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The fewest equal steps no longer than 1/perYear that cover `years`. Rounding noise adds no step. */
export function stepCount(years: number, perYear: number): number {
  return Math.max(1, Math.ceil(years * perYear * (1 - 1e-12)));
}
