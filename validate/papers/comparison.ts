import { decimalsOf, type Verdict } from './figure.js';
import type { PaperCheck, PapersOutput } from './papers.js';

/** Texts in rows. The first heading is the table's title, and the first cell of a row its name. */
export interface TextTable {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** One paper's checks as a terminal and a Markdown page both show them. */
export interface Comparison {
  /** The paper's own tables. */
  readonly grids: readonly TextTable[];
  /** Every other figure, a row each. */
  readonly singles: TextTable;
  /** The reasons, each after the mark that points to it. */
  readonly reasons: readonly (readonly [mark: string, text: string])[];
}

const VERDICTS: Readonly<Record<Verdict, { words: string; letter: string }>> = {
  matches: { words: 'matches', letter: '' },
  rounding: { words: 'rounding', letter: 'R' },
  erratum: { words: 'erratum', letter: 'E' },
  'needs-data': { words: 'needs data', letter: 'D' },
  failed: { words: 'FAILED', letter: 'F' },
};

/** Beyond this many quantities, they run down a table and its cases across. */
const MOST_COLUMNS = 6;

export const LEGEND =
  'A cell holds the printed value, then ours. With no mark they match. R marks rounding, E an erratum, D data that the paper does not give, and F a failure.';

function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

/** One digit more than is printed, or three significant ones beside a statement. */
function oursText({ printed, value: ours, se }: PaperCheck): string {
  if (ours === null) return 'none';
  if (Number.isNaN(Number(printed))) return String(Number(ours.toPrecision(3)));
  const digits = decimalsOf(printed) + 1;
  const value = ours.toFixed(digits).replace(/^-(?=[0.]+$)/, '');
  return se === undefined ? value : `${value} ± ${Math.max(se, 10 ** -digits).toFixed(digits)}`;
}

/** In the order that each case has them, though an early case may lack some. */
function quantitiesOf(checks: readonly PaperCheck[]): string[] {
  const order: string[] = [];
  checks.forEach((check, i) => {
    if (order.includes(check.quantity)) return;
    const after = checks[i - 1]?.case === check.case ? order.indexOf(checks[i - 1].quantity) : -1;
    order.splice(after + 1, 0, check.quantity);
  });
  return order;
}

function gridTable(checks: readonly PaperCheck[], markOf: (check: PaperCheck) => string): TextTable {
  const cases = distinct(checks.map((check) => check.case ?? ''));
  const quantities = quantitiesOf(checks);
  const cell = (name: string, quantity: string): string => {
    const check = checks.find((other) => other.case === name && other.quantity === quantity);
    return check ? `${check.printed} / ${oursText(check)} ${markOf(check)}`.trim() : '';
  };
  const { place } = checks[0];
  return quantities.length > MOST_COLUMNS || cases.length === 1
    ? { head: [place, ...cases], rows: quantities.map((row) => [row, ...cases.map((name) => cell(name, row))]) }
    : { head: [place, ...quantities], rows: cases.map((row) => [row, ...quantities.map((name) => cell(row, name))]) };
}

export function comparison(checks: readonly PaperCheck[]): Comparison {
  const marks = new Map<string, [string, string]>();
  const markOf = ({ verdict, reason }: PaperCheck): string => {
    if (reason === undefined) return '';
    const { letter } = VERDICTS[verdict];
    const earlier = [...marks.values()].filter(([mark]) => mark.startsWith(letter)).length;
    const entry = marks.get(letter + reason) ?? [`${letter}${earlier + 1}`, reason];
    marks.set(letter + reason, entry);
    return entry[0];
  };
  const cells = checks.filter((check) => check.case !== undefined);
  const grids = distinct(cells.map(({ place }) => place)).map((place) =>
    gridTable(
      cells.filter((check) => check.place === place),
      markOf,
    ),
  );
  const rows = checks
    .filter((check) => check.case === undefined)
    .map((check) => [
      `${check.place}: ${check.quantity}`,
      check.printed,
      oursText(check),
      `${VERDICTS[check.verdict].words} ${markOf(check)}`.trim(),
    ]);
  return {
    grids,
    singles: { head: ['Single figures', 'printed', 'ours', 'verdict'], rows },
    reasons: [...marks.values()],
  };
}

/** How many of each paper's entries have each verdict. */
export function tally({ papers, checks }: PapersOutput): TextTable {
  const verdicts = Object.keys(VERDICTS) as Verdict[];
  return {
    head: ['Paper', ...verdicts.map((verdict) => VERDICTS[verdict].words.toLowerCase()), 'left out'],
    rows: papers.map(({ name, leftOut }) => [
      name,
      ...verdicts.map((verdict) => String(checks.filter((c) => c.paper === name && c.verdict === verdict).length)),
      String(leftOut.reduce((sum, { entries }) => sum + entries, 0)),
    ]),
  };
}
