import { SERIES } from '../../src/paths/histories.js';
import type { Results } from '../../src/results.js';
import { commonNames, maturityIn } from '../../src/scenario/result-names.js';
import type { SolveOutput } from '../../src/scenario/solve.js';
import { methodWords, sampleWords, stateWords, titleOf } from './headings.js';
import { isShape, labelOf, splitMoment } from './labels.js';
import { Footnotes, type Page, type Table, withoutEmptyColumns } from './page.js';
import { resultsWhere, resultTable, valueCell } from './results.js';

/** The stationary averages to show beside a result at a state. Outside the population, P/D's are the sample's instead. */
function averagesOf(name: string, { scenario, at }: SolveOutput): string[] {
  const isOfSample = name === 'priceDividend' && scenario.simulation.sample !== 'population';
  return isOfSample || Object.keys(at).length === 0 ? [] : [`${name}.mean`, `${name}.sd`];
}

function priceTable(output: SolveOutput, names: readonly string[], footnotes: Footnotes): Table {
  const { results, at } = output;
  const hasAverages = names.some((name) =>
    averagesOf(name, output).some((key) => Number.isFinite(results[key]?.value)),
  );
  return withoutEmptyColumns({
    head: ['Prices', stateWords(at) ? `at ${stateWords(at)}` : 'closed form', 'mean', 's.d.'],
    rows: names.map((name) => [
      labelOf(name),
      ...[name, ...(hasAverages ? averagesOf(name, output) : [])].map((key) => valueCell(key, results[key], footnotes)),
    ]),
  });
}

/**
 * The results that all models share, and any that was observed. With `all`, this model's own and higher moments too.
 * `atState` names the results that are functions of the state.
 */
export function solvePage(output: SolveOutput, atState: readonly string[], all = false): Page {
  const { scenario, at } = output;
  const observed = scenario.observed ?? {};
  const isCommon = (name: string): boolean => commonNames(Object.keys(at), maturityIn(name) ?? 1).includes(name);
  const isShown = (name: string): boolean => all || name in observed || (isCommon(name) && !isShape(name));
  const series: string[] = [...SERIES, ...Object.keys(at)];
  const isMoment = (name: string): boolean => series.includes(splitMoment(name)[0]) || name === 'sharpeRatio';
  const inPrices = new Set(atState.flatMap((name) => [name, `${name}.mean`, `${name}.sd`]));
  if (averagesOf('priceDividend', output).length === 0 && Object.keys(at).length > 0) {
    for (const moment of ['mean', 'sd']) inPrices.delete(`priceDividend.${moment}`);
  }
  const rest: Results = Object.fromEntries(
    Object.entries(output.results)
      .filter(([name]) => isShown(name) && (!inPrices.has(name) || name in observed))
      .map(([name, result]) => [name, { ...result, observed: observed[name] }]),
  );

  const footnotes = new Footnotes();
  const ofModel = resultsWhere(rest, (name) => !isMoment(name));
  const tables = [
    priceTable(output, atState.filter(isShown), footnotes),
    resultTable('Yearly moments', 'closed form', resultsWhere(rest, isMoment), footnotes),
    resultTable('The model', 'closed form', ofModel, footnotes),
  ];
  const hint = Object.keys(output.results).every(isShown) ? [] : ['--all adds the other closed forms of this model.'];
  return {
    headings: [`${titleOf(scenario)} · ${sampleWords(scenario)}`, methodWords(output)],
    tables,
    notes: [...footnotes.lines(), ...hint],
  };
}
