import { isInPerCent, isShape, labelOf, REGRESSION, splitMoment } from '../format/labels.js';

/** How a result stands on an axis. */
export interface Unit {
  /** With the unit in brackets. */
  readonly title: string;
  of(value: number): number;
  orNull(value: number | null | undefined): number | null;
}

const UNITS: readonly (readonly [RegExp, string])[] = [
  [/^priceDividend$/, 'years of dividends'],
  [/^wealthConsumption$/, 'years of consumption'],
  [/^disasters$/, 'number a year'],
  [/^sdf$/, 'gross, over a year'],
  [/^consumption$/, 'year 0 = 1'],
  [/^peakRatio$/, 'consumption over its peak'],
];

export function capitalised(text: string): string {
  return text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

/** Multiplies what is a number, and makes a null of what is not. */
export function scaling(scale: number): Unit['orNull'] {
  return (value) => (typeof value === 'number' ? scale * value : null);
}

export function unitOf(name: string, label = labelOf(name)): Unit {
  const scale = isInPerCent(name) ? 100 : 1;
  const named = UNITS.find(([subject]) => subject.test(splitMoment(name)[0]))?.[1];
  const unit = isShape(name) || REGRESSION.test(name) ? undefined : scale === 100 ? '% a year' : named;
  return {
    title: capitalised(unit ? `${label} (${unit})` : label),
    of: (value) => scale * value,
    orNull: scaling(scale),
  };
}

/** A number in a legend or a caption. */
export function short(value: number): string {
  return String(Number(value.toPrecision(4)));
}

/** A state's value in a legend, as in `3.55%`. */
export function shortValue(name: string, value: number): string {
  return isInPerCent(name) ? `${short(100 * value)}%` : short(value);
}
