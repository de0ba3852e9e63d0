import { dot } from '../../src/numerics/linear.js';

/** The means of some variables, and the sums of products of their deviations, row by row in a full matrix. */
export interface Comoments {
  count: number;
  readonly means: Float64Array;
  readonly products: Float64Array;
}

export function noComoments(variables: number): Comoments {
  return { count: 0, means: new Float64Array(variables), products: new Float64Array(variables * variables) };
}

/** Centres the first `count` values in place, and returns their mean. Equal values give exact zeros. */
function centre(values: Float64Array, count: number): number {
  const first = values[0];
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i] - first;
  const mean = first + total / count;
  for (let i = 0; i < count; i++) values[i] -= mean;
  return mean;
}

/** The rule of Chan, Golub and LeVeque (1979): products grow by those of the gap between the two means. */
function shiftMeans(into: Comoments, means: Float64Array, count: number): void {
  const size = means.length;
  const total = into.count + count;
  const weight = (into.count * count) / total;
  for (let i = 0; i < size; i++) {
    const gap = means[i] - into.means[i];
    for (let j = 0; j < size; j++) into.products[i * size + j] += weight * gap * (means[j] - into.means[j]);
  }
  for (let i = 0; i < size; i++) into.means[i] += (means[i] - into.means[i]) * (count / total);
  into.count = total;
}

/** Takes in `count` observations of each variable, and overwrites them. */
export function addObservations(into: Comoments, variables: readonly Float64Array[], count: number): void {
  if (count === 0) return;
  const size = into.means.length;
  const means = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    means[i] = centre(variables[i], count);
    const values = count === variables[i].length ? variables[i] : variables[i].subarray(0, count);
    for (let j = 0; j <= i; j++) {
      const product = dot(values, variables[j]);
      into.products[i * size + j] += product;
      if (j < i) into.products[j * size + i] += product;
    }
  }
  shiftMeans(into, means, count);
}

/** Adds `other` to `into`. */
export function mergeComoments(into: Comoments, other: Comoments): Comoments {
  if (other.count === 0) return into;
  for (let i = 0; i < into.products.length; i++) into.products[i] += other.products[i];
  shiftMeans(into, other.means, other.count);
  return into;
}
