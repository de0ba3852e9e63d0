import type { Reading } from '../../calibrate/data/panel.js';
import type { EstimateOutput } from '../../calibrate/estimate.js';
import { printable } from '../../files/names.js';
import { listed } from '../../src/scenario/spelling.js';
import { formatCount, formatShare } from './digits.js';
import { labelOf } from './labels.js';
import { Footnotes, type Page, type Table } from './page.js';
import { resultsWhere, resultTable } from './results.js';

const MOST_EPISODES = 100;
const SEPARATORS: Readonly<Record<string, string>> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };

function readingTable(read: Reading): Table {
  const { sheet, encoding, separator = '', decimal, countries, periodsPerYear } = read;
  const form =
    sheet === undefined
      ? `${encoding}, separated by ${SEPARATORS[separator]}, decimal ${decimal === ',' ? 'comma' : 'point'}`
      : `sheet "${printable(sheet)}"`;
  const columns = Object.entries(read.columns).map(([role, name]) => `${labelOf(role)} "${name}"`);
  const frequency = periodsPerYear === 1 ? '' : `, each from ${periodsPerYear} periods`;
  return {
    head: ['What was read', ''],
    rows: [
      ['file', form],
      ['shape', `${read.shape}, header in row ${read.headerRow}`],
      ['columns', columns.join(', ')],
      ['series', `${countries.length > 1 ? `${countries.length}: ` : ''}${listed(countries, 'and')}`],
      ['years', `${read.from} to ${read.to}, ${formatCount(read.observations, 'yearly value')}${frequency}`],
    ],
    prose: true,
  };
}

/** All the episodes, or the largest if they are many, in the order of the file. */
function episodeTable({ episodes }: EstimateOutput): Table {
  const largest = new Set(episodes.toSorted((a, b) => b.size - a.size).slice(0, MOST_EPISODES));
  const title = largest.size < episodes.length ? `The ${largest.size} largest episodes` : 'Episodes';
  return {
    head: [title, 'peak', 'trough', 'fall'],
    rows: episodes
      .filter((episode) => largest.has(episode))
      .map(({ country, peak, trough, size }) => [country, String(peak), String(trough), formatShare(size)]),
  };
}

export function estimatePage(output: EstimateOutput): Page {
  const { read, results, episodes, rule, threshold } = output;
  const footnotes = new Footnotes();
  const isCount = (name: string): boolean => name === 'disasters.count' || name === 'normalYears';
  const isOfDisasters = (name: string): boolean => /^(disasters\.|normal)/.test(name);
  const normalYears = results.normalYears?.value ?? undefined;
  const found = `${formatCount(episodes.length, 'fall')} of ${Number((100 * threshold).toPrecision(6))}% or more by the ${rule} rule`;
  const disasters = resultsWhere(results, (name) => isOfDisasters(name) && !isCount(name));
  return {
    headings: [
      `Estimates from ${printable(read.file)}`,
      ...(normalYears === undefined
        ? []
        : [`${found}, and ${formatCount(normalYears, 'year')} of growth outside them`]),
    ],
    tables: [
      readingTable(read),
      episodeTable(output),
      resultTable('Disasters and normal years', 'estimate', disasters, footnotes),
      resultTable(
        'Moments of all years',
        'estimate',
        resultsWhere(results, (name) => !isOfDisasters(name)),
        footnotes,
      ),
    ],
    notes: [...footnotes.lines(), ...(episodes.length > MOST_EPISODES ? ['--json lists every episode.'] : [])],
  };
}
