import type { FitReport } from '../../simulate/fit/fitted.js';
import type { Results } from '../../src/results.js';
import type { Output } from '../../src/scenario/scenario.js';
import { formatCount } from './digits.js';
import { fitNotes, methodWords, sampleWords, titleOf } from './headings.js';
import { isShape, labelOf, REGRESSION } from './labels.js';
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

/** The moments that papers report, and any that was observed. With `all`, the shape of each series and regressions too. */
export function simulatePage(output: Output<string> & { results: Results; fit?: FitReport }, all = false): Page {
  const { scenario, results } = output;
  const footnotes = new Footnotes();
  const isMain = (name: string): boolean => 'observed' in results[name] || !(isShape(name) || REGRESSION.test(name));
  const shapes = resultsWhere(results, (name) => isShape(name) && !isMain(name));
  const tables = [resultTable('Yearly moments', 'simulated', resultsWhere(results, isMain), footnotes)];
  if (all) {
    tables.push(
      resultTable('Shape and persistence', 'simulated', shapes, footnotes),
      regressionTable(results, footnotes),
    );
  }
  const samples = formatCount(scenario.simulation.paths, 'sample');
  return {
    headings: [
      `${titleOf(scenario)} · ${samples} of ${sampleWords(scenario)}`,
      `${methodWords(output)}, seed ${scenario.simulation.seed}`,
    ],
    tables,
    notes: [
      ...footnotes.lines(),
      ...fitNotes(output.fit),
      ...(all ? [] : ['--all adds skewness, kurtosis, autocorrelation and regressions.']),
    ],
  };
}
