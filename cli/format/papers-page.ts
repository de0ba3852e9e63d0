import { comparison, LEGEND, type TextTable, tally } from '../../validate/papers/comparison.js';
import type { PapersOutput } from '../../validate/papers/papers.js';
import { formatCount } from './digits.js';
import type { Page, Table } from './page.js';

/** Long names would push a verdict off a narrow terminal, so they go last, where they can wrap. */
function numbersFirst({ head, rows }: TextTable): Table {
  const [printed, ours] = [1, 2].map((column) => Math.max(...rows.map((row) => row[column].length)));
  return {
    head: [head[0]],
    rows: rows.map((row) => [`${row[1].padStart(printed)} / ${row[2].padEnd(ours)}  ${row[3]}`, row[0]]),
    prose: true,
  };
}

function paperTables(output: PapersOutput, { name, title, notes, leftOut }: PapersOutput['papers'][number]): Table[] {
  const { grids, singles, reasons } = comparison(output.checks.filter(({ paper }) => paper === name));
  const omissions = leftOut.map(({ place, reason }) => ['left out', `${place}. ${reason}`]);
  return [
    { head: [title.toUpperCase()], rows: notes.map((note) => ['·', note]), prose: true },
    ...grids,
    numbersFirst(singles),
    { head: ['Reasons'], rows: [...reasons, ...omissions], prose: true },
  ];
}

/** It is long, so the tally and the failures come last, where a terminal leaves them in sight. */
export function papersPage(output: PapersOutput): Page {
  const failed = output.checks.filter(({ passed }) => !passed);
  const all = formatCount(output.checks.length, 'check');
  return {
    headings: ['Published numbers beside ours', LEGEND],
    tables: [...output.papers.flatMap((paper) => paperTables(output, paper)), tally(output)],
    notes: [
      ...failed.map(
        ({ name, printed, value, reason }) => `FAILED ${name}: printed ${printed}, ours ${value}. ${reason}`,
      ),
      failed.length === 0 ? `None of ${all} failed.` : `${failed.length} of ${all} failed.`,
    ],
  };
}
