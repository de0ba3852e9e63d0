/** Small square matrices, by rows. */
export type Square = readonly (readonly number[])[];

export function square(order: number, entry: (row: number, column: number) => number): number[][] {
  return Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => entry(i, j)));
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function product(a: Square, b: Square): number[][] {
  return a.map((row) => {
    const out = new Array<number>(row.length).fill(0);
    for (let k = 0; k < row.length; k++) {
      if (row[k] !== 0) for (let j = 0; j < row.length; j++) out[j] += row[k] * b[k][j];
    }
    return out;
  });
}

/** The largest sum of absolute values in a row. */
export function norm(a: Square): number {
  return Math.max(0, ...a.map((row) => row.reduce((total, entry) => total + Math.abs(entry), 0)));
}

/** exp(a t), by scaling, a Taylor series and squaring. Zeros that the structure of `a` implies stay exact. */
export function exponential(a: Square, t: number): number[][] {
  const squarings = Math.max(0, Math.ceil(Math.log2(4 * norm(a) * t)));
  const h = t / 2 ** squarings;
  let result = square(a.length, (i, j) => Number(i === j));
  for (let order = 12; order > 0; order--) {
    const inner = product(a, result);
    result = square(a.length, (i, j) => Number(i === j) + (inner[i][j] * h) / order);
  }
  for (let k = 0; k < squarings; k++) result = product(result, result);
  return result;
}

/** The largest real part of an eigenvalue, as the limit of log ‖exp(a t)‖ / t. */
export function growthRate(a: Square): number {
  if (a.length === 1) return a[0][0];
  let time = 1 / (norm(a) || 1);
  let power = exponential(a, time);
  let rate = 0;
  for (let k = 0; k < 52; k++, time *= 2) {
    const size = norm(power);
    rate += Math.log(size) / time;
    const scaled = square(a.length, (i, j) => power[i][j] / size);
    power = product(scaled, scaled);
  }
  return rate;
}

/**
 * A lower triangular L with L L' = a, whose columns are zero where `a` is singular.
 * Undefined if `a` is not positive semidefinite, beyond the rounding of a correlation of 1 typed to eight digits.
 */
export function cholesky(a: Square): number[][] | undefined {
  const slack = 1e-8;
  const factor = square(a.length, () => 0);
  for (let j = 0; j < a.length; j++) {
    const pivot = a[j][j] - dot(factor[j], factor[j]);
    if (pivot < -slack * Math.abs(a[j][j])) return undefined;
    const root = pivot > slack * a[j][j] ? Math.sqrt(pivot) : 0;
    for (let i = j + 1; i < a.length; i++) {
      const rest = a[i][j] - dot(factor[i], factor[j]);
      if (root > 0) factor[i][j] = rest / root;
      else if (rest * rest > slack * Math.abs(a[i][i] * a[j][j])) return undefined;
    }
    factor[j][j] = root;
  }
  return factor;
}
