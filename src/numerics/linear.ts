/**
 * Dense square matrices of up to a few hundred rows. Collocation solves thousands of these in a sweep, in every worker,
 * where ml-matrix costs several times as much a solve and 30 ms to load.
 */

/** By rows. */
export type Matrix = readonly Float64Array[];

export function squareMatrix(size: number, entry?: (row: number, column: number) => number): Matrix {
  const cells = new Float64Array(size * size);
  return Array.from({ length: size }, (_, i) => {
    const row = cells.subarray(i * size, (i + 1) * size);
    if (entry) for (let j = 0; j < size; j++) row[j] = entry(i, j);
    return row;
  });
}

/** In four running sums, so that the processor need not wait for one addition before it starts the next. */
export function dot(a: Float64Array, b: Float64Array): number {
  const { length } = a;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) first += a[i] * b[i];
  return first + second + (third + fourth);
}

/** target += weight × source, from an index on. */
export function addScaled(target: Float64Array, weight: number, source: Float64Array, from = 0): void {
  for (let i = from; i < target.length; i++) target[i] += weight * source[i];
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** The matrix times a column. */
export function apply(matrix: Matrix, column: Float64Array): Float64Array {
  const result = new Float64Array(matrix.length);
  for (let i = 0; i < matrix.length; i++) result[i] = dot(matrix[i], column);
  return result;
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  const product = squareMatrix(a.length);
  for (let i = 0; i < a.length; i++) for (let k = 0; k < a.length; k++) addScaled(product[i], a[i][k], b[k]);
  return product;
}

/** The largest sum of magnitudes along a row. */
export function norm(matrix: Matrix): number {
  return largestMagnitude(matrix.map((row) => row.reduce((total, entry) => total + Math.abs(entry), 0)));
}

/** Solves AX = B by elimination with partial pivoting. B is given by rows, and both arguments are overwritten. */
function eliminate(a: Float64Array[], b: Float64Array[]): Matrix {
  const size = a.length;
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(a[i][k]) > Math.abs(a[pivot][k])) pivot = i;
    [a[k], a[pivot], b[k], b[pivot]] = [a[pivot], a[k], b[pivot], b[k]];
    for (let i = k + 1; i < size; i++) {
      const factor = -a[i][k] / a[k][k];
      addScaled(a[i], factor, a[k], k + 1);
      addScaled(b[i], factor, b[k]);
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let j = k + 1; j < size; j++) addScaled(b[k], -a[k][j], b[j]);
    for (let j = 0; j < b[k].length; j++) b[k][j] /= a[k][k];
  }
  return b;
}

/** The x with Ax = b. A singular matrix gives entries that are huge or not finite, so check the result. */
export function solveLinear(matrix: Matrix, column: ArrayLike<number>): Float64Array {
  const copy = squareMatrix(matrix.length);
  for (let i = 0; i < copy.length; i++) copy[i].set(matrix[i]);
  const cells = Float64Array.from(column);
  const solution = eliminate(
    [...copy],
    copy.map((_, i) => cells.subarray(i, i + 1)),
  );
  return Float64Array.from(solution, (row) => row[0]);
}

/** diagonal × I + Σ weight × matrix. */
function combine(diagonal: number, ...terms: readonly (readonly [number, Matrix])[]): Matrix {
  const result = squareMatrix(terms[0][1].length);
  for (let i = 0; i < result.length; i++) {
    result[i][i] = diagonal;
    for (const [weight, matrix] of terms) addScaled(result[i], weight, matrix[i]);
  }
  return result;
}

const PADE = [
  64764752532480000, 32382376266240000, 7771770303897600, 1187353796428800, 129060195264000, 10559470521600,
  670442572800, 33522128640, 1323241920, 40840800, 960960, 16380, 182, 1,
];
/** Up to this norm, the Padé approximant of degree 13 is exact in doubles. */
const PADE_REACH = 5.37;

/** exp(time × matrix), by scaling and squaring (Higham 2005). */
export function exponential(matrix: Matrix, time = 1): Matrix {
  const reach = Math.abs(time) * norm(matrix);
  if (!Number.isFinite(reach)) return squareMatrix(matrix.length, () => Number.NaN);
  const squarings = Math.max(0, Math.ceil(Math.log2(reach / PADE_REACH)));
  const a = combine(0, [time / 2 ** squarings, matrix]);
  const a2 = multiply(a, a);
  const a4 = multiply(a2, a2);
  const a6 = multiply(a4, a2);
  const everyOther = (k: number): Matrix => {
    const high = multiply(a6, combine(0, [PADE[k + 12], a6], [PADE[k + 10], a4], [PADE[k + 8], a2]));
    return combine(PADE[k], [1, high], [PADE[k + 6], a6], [PADE[k + 4], a4], [PADE[k + 2], a2]);
  };
  const even = everyOther(0);
  const odd = multiply(a, everyOther(1));
  let result = eliminate([...combine(0, [1, even], [-1, odd])], [...combine(0, [1, even], [1, odd])]);
  for (let i = 0; i < squarings; i++) result = multiply(result, result);
  return result;
}

/** The largest real part of an eigenvalue, as the limit of log ‖exp(time × matrix)‖ / time. */
export function spectralAbscissa(matrix: Matrix): number {
  if (matrix.length === 1) return matrix[0][0];
  let time = 1 / (norm(matrix) || 1);
  let flow = exponential(matrix, time);
  let rate = 0;
  for (let doubling = 0; doubling < 52; doubling++, time *= 2) {
    const size = norm(flow);
    rate += Math.log(size) / time;
    const scaled = combine(0, [1 / size, flow]);
    flow = multiply(scaled, scaled);
  }
  return rate;
}

/** Whether every eigenvalue has a real part that is negative by more than rounding. */
export function isStable(matrix: Matrix): boolean {
  return spectralAbscissa(matrix) < -1e-13 * norm(matrix);
}
