/**
 * Turns a uniform on [0, 1) into an index, drawn in proportion to `weights`. A zero weight is never drawn, and a
 * uniform beyond the rounded total falls on the last positive one. A guide table (Chen and Asau 1974) starts the
 * search next to its answer, so the cost does not grow with the number of outcomes.
 */
export function discreteSampler(weights: readonly number[] | Float64Array): (uniform: number) => number {
  const count = weights.length;
  const upper = new Float64Array(count);
  let total = 0;
  let last = 0;
  for (let i = 0; i < count; i++) {
    total += weights[i];
    upper[i] = total;
    if (weights[i] > 0) last = i;
  }
  for (let i = 0; i < count; i++) upper[i] = i < last ? upper[i] / total : Infinity;

  const guide = new Int32Array(count + 1);
  for (let cell = 1, i = 0; cell <= count; cell++) {
    while (upper[i] * count < cell) i++;
    guide[cell] = i;
  }
  return (uniform) => {
    let i = guide[(uniform * count) | 0];
    while (upper[i] <= uniform) i++;
    return i;
  };
}
