import type { Cell } from '../../files/table.js';

/** A date, as far as yearly data needs it. `order` tells apart, and sorts, the dates of one year. */
export interface Time {
  readonly year: number;
  readonly order: number;
}

/** What a bare number means in a column: a year, a spreadsheet's count of days, or the end of a simulated period. */
export type Clock = 'years' | 'serial-days' | 'period-ends';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_OF_DAY = /[t ]\d\d?:\d\d.*$/;
const DAY_MILLISECONDS = 86_400_000;

/** The spellings of a date, each with the month and the day that it holds. The year is the group `year`. */
const SPELLINGS: readonly (readonly [RegExp, (parts: Record<string, string>) => number])[] = [
  [/^(?:x|y|yr|fy)? ?(?<year>\d{4})(?: ?\[yr\d{4}\]|年)?$/, () => 0],
  [/^(?<year>\d{4})[-/.年](?<month>\d\d?)[-/.月](?<day>\d\d?)日?$/, ({ month, day }) => dayOrder(+month, +day)],
  [/^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)?$/, ({ month, day = 1 }) => dayOrder(+month, +day)],
  [/^(?<year>\d{4})(?:[-/:]|[- ]?m)(?<month>\d\d?)$/, ({ month }) => dayOrder(+month, 1)],
  [/^(?<month>\d\d?)[-/](?<year>\d{4})$/, ({ month }) => dayOrder(+month, 1)],
  [/^(?<year>\d{4})[-/:. ]?q(?<quarter>[1-4])$/, ({ quarter }) => dayOrder(3 * +quarter, 1)],
  [/^q(?<quarter>[1-4])[-/ ]?(?<year>\d{4})$/, ({ quarter }) => dayOrder(3 * +quarter, 1)],
  // Whichever of the two is the month, the year is the same, and months or quarters keep their order.
  [/^(?<a>\d\d?)[-/.](?<b>\d\d?)[-/.](?<year>\d{4})$/, ({ a, b }) => (+a > 12 ? dayOrder(+b, +a) : dayOrder(+a, +b))],
  [/^(?:(?<day>\d\d?)[-. ]*)?(?<name>[a-z]{3,9})[-.,/ ]*(?<year>\d{4})$/, namedOrder],
  [/^(?<name>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})$/, namedOrder],
  [/^(?<year>\d{4})[- ](?<name>[a-z]{3,9})(?:[- ](?<day>\d\d?))?$/, namedOrder],
];

function dayOrder(month: number, day: number): number {
  return month >= 1 && month <= 12 && day >= 1 && day <= 31 ? 32 * month + day : Number.NaN;
}

function namedOrder({ name, day = '1' }: Record<string, string>): number {
  return dayOrder(MONTHS.indexOf(name.slice(0, 3)) + 1, +day);
}

/** The date in a cell, if it holds one. */
export function parseTime(cell: Cell, clock: Clock = 'years'): Time | undefined {
  const text = String(cell ?? '');
  if (text.length > 40) return undefined;
  if (/^-?\d{1,5}([.,]\d+)?(e\+?\d\d?)?$/i.test(text) || (clock === 'period-ends' && /^\d+$/.test(text))) {
    return fromNumber(Number(text.replace(',', '.')), clock);
  }
  const plain = text.normalize('NFKC').toLowerCase().replace(/[−–]/g, '-').replace(TIME_OF_DAY, '');
  for (const [pattern, orderOf] of SPELLINGS) {
    const parts = pattern.exec(plain)?.groups;
    const order = parts ? orderOf(parts) : Number.NaN;
    if (parts && !Number.isNaN(order)) return { year: Number(parts.year), order };
  }
  return undefined;
}

function fromNumber(value: number, clock: Clock): Time | undefined {
  if (Math.abs(value) > 1e6) return undefined;
  if (clock === 'serial-days') {
    const date = new Date(Date.UTC(1899, 11, 30) + value * DAY_MILLISECONDS);
    return { year: date.getUTCFullYear(), order: dayOrder(date.getUTCMonth() + 1, date.getUTCDate()) };
  }
  const year = clock === 'period-ends' ? Math.ceil(value - 1e-9) : Math.floor(value);
  return { year, order: value - year };
}

/** The place in its year of a cell from a column of months or quarters: 3, "Q3" or "March". NaN if it is none. */
export function parsePeriod(cell: Cell): number {
  const text = String(cell ?? '').toLowerCase();
  const number = /^[qm]?(\d\d?)(\.0+)?$/.exec(text);
  return number ? Number(number[1]) : namedOrder({ name: text });
}

/** Whether a cell could be a date of economic history, in a column whose name does not say so. */
export function looksLikeTime(cell: Cell): boolean {
  const time = parseTime(cell);
  return time !== undefined && time.year >= 1200 && time.year <= 2200;
}
