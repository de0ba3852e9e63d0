import type { EstimateOutput } from '../../calibrate/estimate.js';
import { formatCount, formatShare } from './digits.js';
import { Footnotes, type Page } from './page.js';
import { resultTable } from './results.js';

const MOST_EPISODES = 250;

/** What was read, so that a wrong guess at a column shows at once. */
function readingWords({ read }: EstimateOutput): string {
  const { file, sheet, columns, countries, from, to, observations } = read;
  const places = countries.length > 3 ? `${countries.length} countries` : countries.join(', ');
  const roles = Object.entries(columns).flatMap(([role, name]) => (name ? `${role} from "${name}"` : []));
  const facts = [places, `${from}-${to}`, formatCount(observations, 'yearly value'), ...roles].filter(Boolean);
  return `${file}${sheet ? `, sheet ${sheet}` : ''} · ${facts.join(', ')}`;
}

export function estimatePage(output: EstimateOutput): Page {
  const { episodes, results, rule, threshold } = output;
  const footnotes = new Footnotes();
  const isListed = episodes.length <= MOST_EPISODES;
  const rows = (isListed ? episodes : []).map(({ country, peak, trough, size }) => [
    country || 'the series',
    String(peak),
    String(trough),
    formatShare(size),
  ]);
  return {
    headings: [readingWords(output), `A disaster is a fall of ${formatShare(threshold)} or more, by the ${rule} rule.`],
    tables: [
      { head: ['Disasters', 'peak', 'trough', 'fall'], rows },
      resultTable('Estimates', 'from the data', results, footnotes),
    ],
    notes: [
      ...footnotes.lines(),
      ...(isListed ? [] : [`--json lists the ${formatCount(episodes.length, 'disaster')}.`]),
    ],
  };
}
