import type { Results } from '../../src/results.js';
import type { Output } from '../../src/scenario/scenario.js';
import { formatCount } from './digits.js';
import { methodWords, sampleWords, titleOf } from './headings.js';
import { splitMoment } from './labels.js';
import { Footnotes, type Page } from './page.js';
import { resultsWhere, resultTable } from './results.js';

/** The moments that papers report come first, and the shape of each series after them. */
export function simulatePage(output: Output<string> & { results: Results }): Page {
  const { scenario, results } = output;
  const footnotes = new Footnotes();
  const isShape = (name: string): boolean => !['mean', 'sd'].includes(splitMoment(name)[1] ?? 'mean');
  const main = resultsWhere(results, (name) => !isShape(name));
  const samples = formatCount(scenario.simulation.paths, 'sample');
  return {
    headings: [
      `${titleOf(scenario)} · ${samples} of ${sampleWords(scenario)}`,
      `${methodWords(output)}, seed ${scenario.simulation.seed}`,
    ],
    tables: [
      resultTable('Yearly moments', 'simulated', main, footnotes),
      resultTable('Shape and persistence', 'simulated', resultsWhere(results, isShape), footnotes),
    ],
    notes: footnotes.lines(),
  };
}
