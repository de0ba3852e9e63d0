import type { Axis } from './objective.js';

/** Where a search begins: each axis's own start, within its bounds, or else its middle. */
export function startOf(axes: readonly Axis[]): number[] {
  return axes.map(({ low, high, start = (low + high) / 2 }) => Math.min(high, Math.max(low, start)));
}

/**
 * The nth of a sequence of points that fills the bounds evenly in any dimension: steps of the powers of the generalised
 * golden ratio. Every other one is pulled towards zero, since a wide bound is mostly caution and solutions lie low.
 */
export function spreadPoint(axes: readonly Axis[], n: number): number[] {
  let ratio = 2;
  for (let i = 0; i < 40; i++) ratio = (1 + ratio) ** (1 / (axes.length + 1));
  return axes.map(({ low, high }, i) => {
    const x = low + ((0.5 + (n + 1) / ratio ** (i + 1)) % 1) * (high - low);
    const anchor = Math.min(high, Math.max(low, 0));
    const reach = x > anchor ? high - anchor : low - anchor;
    return n % 2 === 0 || reach === 0 ? x : anchor + reach * ((x - anchor) / reach) ** 4;
  });
}

/** How many points of the grid lie within the bounds. One that misses the upper bound by rounding alone is in. */
export function gridSize({ low, high, step = Infinity }: Axis): number {
  return Math.floor((high - low) / step + 1e-9) + 1;
}

/** low + k·step as the decimal that it stands for, so that three steps of 0.1 are 0.3, and a grid meets 0 and 1. */
export function gridValue({ low, high, step = 0 }: Axis, k: number): number {
  const magnitude = Math.max(Math.abs(low), k * step, step);
  const decimals = Math.min(100, Math.max(0, 14 - Math.ceil(Math.log10(magnitude))));
  return Math.min(high, Number((low + k * step).toFixed(decimals)) + 0);
}
