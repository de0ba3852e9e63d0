import { grouped } from '../../src/scenario/numbers.js';
import { isInPerCent, splitMoment } from './labels.js';

const MOST_DECIMALS = 7;

function exponentOf(value: number): number {
  return Number(value.toExponential(0).split('e')[1]);
}

function fixed(value: number, decimals: number): string {
  if (Math.abs(value) >= 1e7) return value.toExponential(2);
  return value.toFixed(Math.max(0, Math.min(decimals, MOST_DECIMALS))).replace(/^-(?=[0.]*$)/, '');
}

/** A number to so many significant digits. A whole one, such as a count, has no decimals. */
function significant(value: number, digits: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return String(value + 0);
  if (Math.abs(value) < 1e-4) return value.toExponential(Math.min(digits - 1, 2));
  return fixed(value, digits - 1 - Number(value.toExponential(digits - 1).split('e')[1]));
}

/** An error this far below the value is rounding, and says nothing of the digits. */
function isExact(value: number, se: number | null | undefined): se is null | undefined {
  return !se || se < 1e-12 * Math.abs(value);
}

/**
 * A value of the named result, in per cent where economists expect it. With a standard error it ends at that error's
 * first digit. Without one it has `digits` significant digits, or in per cent two decimals, and three from 5 digits on.
 */
export function formatValue(name: string, value: number, se?: number | null, digits = 5): string {
  const [scale, unit] = isInPerCent(name) ? [100, '%'] : [1, ''];
  // A moment that is zero in theory comes out of its formula as rounding.
  if (splitMoment(name)[1] && Math.abs(value) < 1e-13 && !se) return `0${unit}`;
  if (!isExact(value, se)) return fixed(scale * value, -exponentOf(scale * se)) + unit;
  return unit ? fixed(scale * value, digits < 5 ? 2 : 3) + unit : significant(value, digits);
}

/** As in `7.09% ± 0.01`. */
export function formatEstimate(name: string, value: number, se?: number | null): string {
  if (isExact(value, se)) return formatValue(name, value, se, 4);
  const error = (isInPerCent(name) ? 100 : 1) * se;
  const shown = -exponentOf(error) > MOST_DECIMALS ? error.toExponential(0) : fixed(error, -exponentOf(error));
  return `${formatValue(name, value, se)} ± ${shown}`;
}

export function formatZ(z: number): string {
  return fixed(z, 1);
}

/** A share of samples. It never rounds to none or all of them. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return share < 1 && share > 0.999 ? '>99.9%' : `${fixed(100 * share, 1)}%`;
}

export function formatCount(count: number, thing: string): string {
  return `${grouped(count)} ${thing}${count === 1 ? '' : 's'}`;
}
