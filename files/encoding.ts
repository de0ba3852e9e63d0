/** Apart from text.ts, so that the public types need none of Node's. */
export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE' | 'Windows-1252';

/** The warning for a file whose encoding was a guess. */
export function notUnicode(path: string): string {
  return `${path} is not Unicode, and was read as Windows-1252. If names look wrong, save it as UTF-8.`;
}
