import type { Results } from '../../src/results.js';
import type { Output } from '../../src/scenario/scenario.js';
import { formatCount } from './digits.js';
import { methodWords, sampleWords, titleOf } from './headings.js';
import { labelOf, REGRESSION, splitMoment } from './labels.js';
import { Footnotes, type Page, type Table } from './page.js';
import { resultsWhere, resultTable, valueCell } from './results.js';

/** Each series' slope and R² on the log price-dividend ratio, with a row for each horizon. */
function regressionTable(results: Results, footnotes: Footnotes): Table {
  const slopes = Object.keys(results).filter((name) => REGRESSION.exec(name)?.[2] === 'slope');
  return {
    head: ['Regressions on log P/D', 'slope', 'R²'],
    rows: slopes.map((slope) => [
      labelOf(slope.replace('.slope', '')),
      ...[slope, slope.replace('.slope', '.rSquared')].map((name) => valueCell(name, results[name], footnotes)),
    ]),
  };
}

/** The moments that papers report come first, and the shape of each series after them. */
export function simulatePage(output: Output<string> & { results: Results }): Page {
  const { scenario, results } = output;
  const footnotes = new Footnotes();
  const isShape = (name: string): boolean => !['mean', 'sd'].includes(splitMoment(name)[1] ?? 'mean');
  const main = resultsWhere(results, (name) => !isShape(name) && !REGRESSION.test(name));
  const observedRegressions = resultsWhere(results, (name) => REGRESSION.test(name) && 'observed' in results[name]);
  const samples = formatCount(scenario.simulation.paths, 'sample');
  return {
    headings: [
      `${titleOf(scenario)} · ${samples} of ${sampleWords(scenario)}`,
      `${methodWords(output)}, seed ${scenario.simulation.seed}`,
    ],
    tables: [
      resultTable('Yearly moments', 'simulated', main, footnotes),
      resultTable('Shape and persistence', 'simulated', resultsWhere(results, isShape), footnotes),
      regressionTable(results, footnotes),
      resultTable('Regressions beside the data', 'simulated', observedRegressions, footnotes),
    ],
    notes: footnotes.lines(),
  };
}
