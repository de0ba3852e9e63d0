import type { Cell, Row } from './table.js';

/** A name without what people vary: letter case, accents, spaces and punctuation. */
export function nameKey(name: Cell): string {
  const text = String(name ?? '');
  return (
    text
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[\u0300-\u036f]|[^\p{L}\p{M}\p{N}]/gu, '') || text
  );
}

/** A cell's text, safe to print: on one line, with no code that a terminal would obey. */
export function printable(cell: Cell): string {
  return String(cell ?? '')
    .normalize('NFC')
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();
}

/** A cell as a message shows it. */
export function quote(cell: Cell): string {
  const text = printable(cell);
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

export function listNames(names: readonly Cell[], most = 60): string {
  const shown = names.slice(0, most).map(quote).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** The columns of a row that bear any of some names, in the order of the names. */
export function columnsNamed({ cells }: Row, keys: readonly string[]): number[] {
  const cellKeys = cells.map(nameKey);
  return keys.flatMap((key) => cellKeys.flatMap((cellKey, column) => (cellKey === key ? column : [])));
}
