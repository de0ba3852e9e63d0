import type { PriceOutput } from '../../simulate/price/price.js';
import { grouped } from '../../src/scenario/numbers.js';
import { formatCount, formatValue } from './digits.js';
import { fitNotes, methodWords, stateWords, titleOf } from './headings.js';
import { Footnotes, type Page, withoutEmptyColumns } from './page.js';
import { resultTable } from './results.js';

function tailNotes({ results }: PriceOutput): string[] {
  const { tail, truncationError, se } = results.priceDividend ?? {};
  if (tail === undefined || truncationError === undefined) return [];
  const [beyond, error] = [tail, truncationError].map((value) => formatValue('priceDividend', value, se));
  return [`Of the price-dividend ratio, ${beyond} lies beyond the horizon, with a truncation error of ${error}.`];
}

export function pricePage(output: PriceOutput): Page {
  const { scenario, results, at, varianceReduction, fit } = output;
  const footnotes = new Footnotes();
  const { head, rows } = resultTable('Prices', 'simulated', results, footnotes);
  const sizes = Object.values(results).map(({ effectiveSampleSize: size }) =>
    size === undefined ? '' : grouped(Math.round(size)),
  );
  const start = stateWords(at) && ` from ${stateWords(at)}`;
  return {
    headings: [
      `${titleOf(scenario)} · ${formatCount(scenario.simulation.paths, 'path')}${start}`,
      `${methodWords(output)}, variance reduction ${varianceReduction}, seed ${scenario.simulation.seed}`,
    ],
    tables: [
      withoutEmptyColumns({ head: [...head, 'effective paths'], rows: rows.map((row, i) => [...row, sizes[i]]) }),
    ],
    notes: [...footnotes.lines(), ...tailNotes(output), ...fitNotes(fit)],
  };
}
