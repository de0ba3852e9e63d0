import { type Comoments, noComoments } from './comoments.js';

/** With fewer units in a half, fitting the controls adds more noise than they remove. */
const UNITS_PER_CONTROL = 50;

/** Estimates of some means, and the covariance of their errors, which is undefined with too few paths. */
export interface Estimates {
  readonly values: readonly number[];
  readonly covariance?: readonly (readonly number[])[];
}

/**
 * For each of the first `targets` variables, the weights on all variables that give its least-squares residual on the
 * rest, the controls. They are taken out one by one, as in Gram-Schmidt, skipping any that the earlier ones explain.
 */
export function residualWeights({ count, means, products }: Comoments, targets: number): Float64Array[] {
  const size = means.length;
  const weights = Array.from({ length: size }, (_, i) => Float64Array.from(means, (_mean, j) => Number(i === j)));
  const rows = weights.map((_, i) => products.slice(i * size, (i + 1) * size));
  const usable = Math.min(size, targets + Math.floor(count / UNITS_PER_CONTROL));
  for (let control = targets; control < usable; control++) {
    const variance = rows[control][control];
    // A control that has hardly moved, such as a count of jumps that never came, is far from its mean of zero.
    if (!(variance > 1e-9 * products[control * size + control])) continue;
    if (means[control] ** 2 * count * count > 36 * products[control * size + control]) continue;
    for (let i = 0; i < size; i++) {
      if (i >= targets && i <= control) continue;
      const slope = rows[i][control] / variance;
      for (let j = 0; j < size; j++) {
        rows[i][j] -= slope * rows[control][j];
        weights[i][j] -= slope * weights[control][j];
      }
    }
  }
  return weights.slice(0, targets);
}

function weighted(weights: Float64Array, values: Float64Array): number {
  return weights.reduce((total, weight, i) => (weight === 0 ? total : total + weight * values[i]), 0);
}

/**
 * Means with control variates. Each half of the paths uses the slopes fitted on the other half, so the estimate is
 * exactly unbiased and its error is measured out of sample.
 */
export function controlledMeans(halves: readonly Comoments[], targets: number, useControls: boolean): Estimates {
  const total = halves[0].count + halves[1].count;
  const size = halves[0].means.length;
  const values = new Array<number>(targets).fill(0);
  const covariance = values.map(() => new Array<number>(targets).fill(0));
  for (const [h, { count, means, products }] of halves.entries()) {
    const weights = residualWeights(useControls ? halves[1 - h] : noComoments(size), targets);
    for (const [i, own] of weights.entries()) {
      values[i] += (weighted(own, means) * count) / total;
      const row = means.map((_, j) => weighted(own, products.subarray(j * size, (j + 1) * size)));
      for (let j = 0; j < targets; j++) covariance[i][j] += weighted(weights[j], row) / (total * (total - 2));
    }
  }
  return total >= 4 ? { values, covariance } : { values };
}

/** A smooth function of the estimates, with its standard error by the delta method. */
export function derived(
  { values, covariance }: Estimates,
  f: (values: readonly number[]) => number,
): { value: number; se?: number } {
  const value = f(values);
  if (!covariance) return { value };
  const slopes = values.map((x, i) => {
    const nudge = 1e-7 * Math.abs(x) || 1e-12;
    const above = f(values.with(i, x + nudge));
    return above === value ? 0 : (above - f(values.with(i, x - nudge))) / (2 * nudge);
  });
  let variance = 0;
  for (const [i, a] of slopes.entries()) {
    for (const [j, b] of slopes.entries()) if (a !== 0 && b !== 0) variance += a * b * covariance[i][j];
  }
  return { value, se: Math.sqrt(Math.max(variance, 0)) };
}
