import { comparison, LEGEND, tally } from '../../validate/papers/comparison.js';
import type { PapersOutput } from '../../validate/papers/papers.js';
import { formatCount } from './digits.js';
import type { Page, Table } from './page.js';

function paperTables(output: PapersOutput, { name, title, notes, leftOut }: PapersOutput['papers'][number]): Table[] {
  const { tables, reasons } = comparison(output.checks.filter(({ paper }) => paper === name));
  const omissions = leftOut.map(({ place, reason }) => ['left out', `${place}. ${reason}`]);
  return [
    { head: [title.toUpperCase()], rows: notes.map((note) => ['·', note]), prose: true },
    ...tables,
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
      ...failed.map(({ name, printed, ours, reason }) => `FAILS ${name}: printed ${printed}, ours ${ours}. ${reason}`),
      failed.length === 0 ? `None of ${all} failed.` : `${failed.length} of ${all} failed.`,
    ],
  };
}
