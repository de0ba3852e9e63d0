import type { Page, Table } from '../format/page.js';

const GAP = '   ';
const INDENT = '  ';

/** Breaks a text at spaces, into lines of at most `width`. A longer word is cut. */
function wrapped(text: string, width: number): string[] {
  const plain = text.replace(/\s+/g, ' ').trim();
  if (plain.length <= width) return [plain];
  return (plain.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'gu')) ?? []).map((line) => line.trim());
}

function widest(cells: readonly string[]): number {
  return cells.reduce((width, cell) => Math.max(width, cell.length), 0);
}

/** Pads a column's numbers so that they line up on their `±`, `to` or `/`, or else on their decimal points. */
function aligned(cells: readonly string[]): string[] {
  const parts = cells.map((cell) => {
    const joint = cell.search(/ (±|to|\/|\[\d+\])/);
    const point = joint >= 0 || cells.some((other) => / (±|to|\/) /.test(other)) ? joint : cell.search(/[.%]/);
    return point < 0 ? [cell, ''] : [cell.slice(0, point), cell.slice(point)];
  });
  const [left, right] = [0, 1].map((side) => widest(parts.map((part) => part[side])));
  return parts.map(([whole, rest]) => whole.padStart(left) + rest.padEnd(right));
}

/** Columns of equal height, side by side. */
function joined(columns: readonly (readonly string[])[]): string[] {
  const widths = columns.map(widest);
  return columns[0].map((_, row) =>
    columns
      .map((column, i) => column[row].padEnd(widths[i]))
      .join(GAP)
      .trimEnd(),
  );
}

/** For a terminal too narrow for any column beside the names: each row as a few lines of its own. */
function stacked({ head, rows }: Table, width: number): string[] {
  const indented = (text: string, indent: string): string[] =>
    wrapped(text, width - indent.length).map((line) => indent + line);
  return [
    ...wrapped(head[0], width),
    ...rows.flatMap(([name, ...cells]) => [
      ...indented(name, INDENT),
      ...cells.flatMap((cell, i) =>
        cell ? indented(head[i + 1] ? `${head[i + 1]}: ${cell}` : cell, INDENT + INDENT) : [],
      ),
    ]),
  ];
}

/** A name and its description on each row. The description wraps in its own column. */
function proseLines(table: Table, width: number): string[] {
  const names = widest(table.rows.map(([name]) => INDENT + name + GAP));
  if (width - names < 30) return stacked(table, width);
  return [
    table.head[0],
    ...table.rows.flatMap(([name, text]) =>
      wrapped(text, width - names).map((line, i) => ((i === 0 ? INDENT + name : '').padEnd(names) + line).trimEnd()),
    ),
  ];
}

/** Columns that do not fit continue in a further table, beside the names of the rows that they fill. */
function numberLines(table: Table, width: number): string[] {
  const { head, rows } = table;
  const names = [head[0], ...rows.map(([name]) => INDENT + name)];
  const groups: string[][][] = [];
  for (let i = 1; i < head.length; i++) {
    const cells = aligned(rows.map((row) => row[i] ?? ''));
    const span = Math.max(head[i].length, widest(cells));
    const column = [head[i], ...cells].map((cell) => cell.padStart(span));
    const fits = (group: string[][]): boolean => widest(joined([...group, column])) <= width;
    if (!fits([names])) return stacked(table, width);
    const last = groups.at(-1);
    if (last && fits(last)) last.push(column);
    else groups.push([names, column]);
  }
  return groups.flatMap((group, i) => [
    ...(i > 0 ? [''] : []),
    ...joined(group).filter((line, row) => line !== names[row]),
  ]);
}

/** A page as plain text with no line longer than `width`. */
export function layOut({ headings, tables, notes }: Page, width: number): string {
  const paragraph = (texts: readonly string[]): string[] => texts.flatMap((text) => wrapped(text, width));
  return [
    paragraph(headings),
    ...tables
      .filter(({ rows }) => rows.length > 0)
      .map((table) => (table.prose ? proseLines : numberLines)(table, width)),
    paragraph(notes),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
