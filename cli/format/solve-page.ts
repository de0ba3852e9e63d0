import type { SolveOutput } from '../../src/scenario/solve.js';
import { methodWords, sampleWords, stateWords, titleOf } from './headings.js';
import { labelOf, splitMoment } from './labels.js';
import { Footnotes, type Page, withoutEmptyColumns } from './page.js';
import { resultsWhere, resultTable, valueCell } from './results.js';

/** `atState` names the results that are functions of the state. */
export function solvePage(output: SolveOutput, atState: readonly string[]): Page {
  const { scenario, at } = output;
  const footnotes = new Footnotes();
  const state = stateWords(at);
  const withAverages = (name: string): string[] => [name, `${name}.mean`, `${name}.sd`];
  const prices = withoutEmptyColumns({
    head: ['Prices', state ? `at ${state}` : 'closed form', 'mean', 's.d.'],
    rows: atState.map((name) => [
      labelOf(name),
      ...(state ? withAverages(name) : [name]).map((key) => valueCell(key, output.results[key], footnotes)),
    ]),
  });

  const observed = scenario.observed ?? {};
  const shown = new Set(atState.flatMap(withAverages));
  const rest = Object.fromEntries(
    Object.entries(output.results)
      .filter(([name]) => !shown.has(name) || name in observed)
      .map(([name, result]) => [name, { ...result, observed: observed[name] }]),
  );
  const isMoment = (name: string): boolean => splitMoment(name)[1] !== undefined || name === 'sharpeRatio';
  const ofModel = resultsWhere(rest, (name) => !isMoment(name));
  return {
    headings: [`${titleOf(scenario)} · ${sampleWords(scenario)}`, methodWords(output)],
    tables: [
      prices,
      resultTable('Yearly moments', 'closed form', resultsWhere(rest, isMoment), footnotes),
      resultTable('The model', 'closed form', ofModel, footnotes),
    ],
    notes: footnotes.lines(),
  };
}
