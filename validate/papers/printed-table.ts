import type { Allowance, Figure } from './figure.js';

/** A row of a printed table, by the headings of its columns. */
export type PrintedRow = Readonly<Record<string, string>>;

/** Reads a table whose first line holds the headings. Two spaces or more part its cells, and `-` is an empty one. */
export function printedTable(text: string): PrintedRow[] {
  const [head, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ {2,}/));
  return rows.map((cells) => {
    if (cells.length !== head.length) throw new Error(`This row has not ${head.length} cells: ${cells.join(' | ')}`);
    return Object.fromEntries(cells.flatMap((cell, i) => (cell === '-' ? [] : [[head[i], cell]])));
  });
}

/** A column of a table whose first cells name its rows, as if it were a row. */
export function columnOf(table: readonly PrintedRow[], heading: string): PrintedRow {
  return Object.fromEntries(table.flatMap((row) => (heading in row ? [[Object.values(row)[0], row[heading]]] : [])));
}

/** A figure for each of our quantities that the row prints. */
export function rowFigures(
  place: string,
  name: string | undefined,
  row: PrintedRow,
  ours: Readonly<Record<string, number | undefined>>,
  allowanceFor: (quantity: string) => Allowance | undefined = () => undefined,
): Figure[] {
  return Object.keys(ours)
    .filter((quantity) => quantity in row)
    .map((quantity) => ({
      place,
      case: name,
      quantity,
      printed: row[quantity],
      ours: ours[quantity],
      allowance: allowanceFor(quantity),
    }));
}
