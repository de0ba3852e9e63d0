const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d+))?$/i;

/** A decimal times 10^shift. The exponent moves in the text, so that 3.55% is the very double 0.0355. */
function decimal(text: string, shift = 0): number {
  const match = DECIMAL.exec(text.trim());
  return match ? Number(`${match[1]}e${Number(match[2] ?? 0) + shift}`) : Number.NaN;
}

/** Reads 0.5, 3.55%, 1/12, 1e6 and 1_000_000, with any dash for a minus. Undefined for what is no finite number. */
export function readNumber(given: unknown): number | undefined {
  if (typeof given === 'number') return Number.isFinite(given) ? given + 0 : undefined;
  if (typeof given !== 'string') return undefined;
  const text = given
    .trim()
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/(?<=\d)_(?=\d)/g, '');
  const [top, bottom = '1', ...rest] = text.replace(/%$/, '').split('/');
  const value = decimal(top, text.endsWith('%') ? -2 : 0) / decimal(bottom);
  return rest.length === 0 && Number.isFinite(value) ? value + 0 : undefined;
}

/** What is wrong with a text that holds a number written with commas, if it does. */
export function commaFault(text: string): string | undefined {
  if (/^[1-9]\d{0,2}(,\d{3})+$/.test(text)) {
    const asDecimal = text.indexOf(',') === text.lastIndexOf(',') ? `, or ${text.replace(',', '.')} for a decimal` : '';
    return `${text} has a comma. Write ${text.replaceAll(',', '')}${asDecimal}.`;
  }
  const mended = text.replace(',', '.');
  return mended !== text && readNumber(mended) !== undefined
    ? `${text} has a decimal comma. Write ${mended}.`
    : undefined;
}

/** The cure for a percentage typed without its sign. */
export function percentCure(value: number): string {
  return `For ${value}% write ${readNumber(`${value}%`)} or ${value}%.`;
}

/** A seed as a number wherever that loses nothing: 1000, "1000", 1e3 and 1000.0 are one seed, and 007 is not 7. */
export function canonicalSeed(text: string): string | number {
  const number = readNumber(text) ?? Number.NaN;
  const isWhole = Number.isSafeInteger(number) && /^-?(0|[1-9][\d_]*)(\.0*)?(e\+?\d+)?$/i.test(text);
  return isWhole || (Number.isFinite(number) && String(number) === text) ? number : text;
}

/** A number with commas between its thousands. `toLocaleString` would load ICU, which takes 15 ms. */
export function grouped(value: number | bigint): string {
  return String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}
