/** Widths in ems, after DejaVu Sans: the widest of the fonts that a reader's system may choose. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijl.,:;' |!]/, 0.32],
  [/[ftr()[\]/-]/, 0.41],
  [/[mwMW%@&<>=+−±#^~]|[^\p{Script=Latin}\p{Script=Greek}\p{ASCII}]/u, 0.98],
  [/\p{Lu}/u, 0.74],
];
const USUAL_WIDTH = 0.63;

/** A text on one line, without the characters that XML forbids. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]+/gu, ' ');
}

export function widthOf(text: string, size: number): number {
  let ems = 0;
  for (const letter of text) ems += WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? USUAL_WIDTH;
  return ems * size;
}

export function fitted(text: string, size: number, room: number): string {
  const letters = [...plain(text.slice(0, room))];
  if (widthOf(letters.join(''), size) <= room) return letters.join('');
  while (widthOf(`${letters.join('')}…`, size) > room) letters.pop();
  return `${letters.join('')}…`;
}

/** A text broken between words and after hyphens. What does not fit in `most` lines is cut. */
export function wrapped(text: string, size: number, room: number, most = 3): string[] {
  const lines: string[] = [];
  for (const word of plain(text).split(/(?<= |\p{L}-)/u)) {
    const longer = `${lines.at(-1)}${word}`;
    const fits = lines.length > 0 && widthOf(longer.trimEnd(), size) <= room;
    if (fits || lines.length === most) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => fitted(line.trimEnd(), size, room));
}
