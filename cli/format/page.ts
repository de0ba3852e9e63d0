/** A table of texts. The first cell of a row names it. */
export interface Table {
  /** The first heading is the table's own title. */
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Its cells are words, to be aligned on the left. */
  readonly prose?: boolean;
}

/** What a command shows, in a form that a terminal and a report can both lay out. */
export interface Page {
  /** The first is the title. */
  readonly headings: readonly string[];
  readonly tables: readonly Table[];
  readonly notes: readonly string[];
}

/** A table without the columns in which no row has anything. */
export function withoutEmptyColumns({ head, rows, prose }: Table): Table {
  const isUsed = head.map((_, column) => rows.some((row) => row[column]));
  const used = (row: readonly string[]): string[] => row.filter((_, column) => isUsed[column]);
  return { head: used(head), rows: rows.map(used), prose };
}

/** Numbers the reasons why results are null, so that a reason that many share stands once. */
export class Footnotes {
  private readonly reasons: string[] = [];

  mark(reason: string): string {
    if (!this.reasons.includes(reason)) this.reasons.push(reason);
    return `[${this.reasons.indexOf(reason) + 1}]`;
  }

  lines(): string[] {
    return this.reasons.map((reason, i) => `[${i + 1}] ${reason}`);
  }
}
