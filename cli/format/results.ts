import type { Result, Results } from '../../src/results.js';
import { formatEstimate, formatShare, formatValue, formatZ } from './digits.js';
import { labelOf } from './labels.js';
import { type Footnotes, type Table, withoutEmptyColumns } from './page.js';

/** A result's value with its standard error, or the mark of the reason that it lacks either. */
export function valueCell(name: string, result: Result | undefined, footnotes: Footnotes): string {
  if (!result) return '';
  const { value, se, reason } = result;
  const mark = reason === undefined ? '' : ` ${footnotes.mark(reason)}`;
  if (value === null) return `none${mark}`;
  return (se === undefined ? formatValue(name, value) : formatEstimate(name, value, se)) + mark;
}

function resultRow(name: string, result: Result, footnotes: Footnotes): string[] {
  const { se, closedForm, z, quantiles, observed, percentile } = result;
  const [low, high] = ['0.05', '0.95'].map((level) => quantiles?.[level]);
  return [
    labelOf(name),
    valueCell(name, result, footnotes),
    closedForm === undefined ? '' : formatValue(name, closedForm, se, 4),
    z === undefined ? '' : formatZ(z),
    low === undefined || high === undefined
      ? ''
      : `${formatValue(name, low, null, 3)} to ${formatValue(name, high, null, 3)}`,
    observed === undefined ? '' : formatValue(name, observed, null, 4),
    percentile === undefined ? '' : formatShare(percentile),
  ];
}

/** A row for each result, with those of its columns that some result fills. `valueHeading` says where values came from. */
export function resultTable(title: string, valueHeading: string, results: Results, footnotes: Footnotes): Table {
  return withoutEmptyColumns({
    head: [title, valueHeading, 'closed form', 'z', '5%-95% of samples', 'observed', 'percentile'],
    rows: Object.entries(results).map(([name, result]) => resultRow(name, result, footnotes)),
  });
}

export function resultsWhere(results: Results, keeps: (name: string) => boolean): Results {
  return Object.fromEntries(Object.entries(results).filter(([name]) => keeps(name)));
}
