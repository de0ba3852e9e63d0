import type { CalibrateOutput } from '../../calibrate/calibrate.js';
import { grouped } from '../../src/scenario/numbers.js';
import { formatCount, formatValue } from './digits.js';
import { methodWords, sampleWords, titleOf } from './headings.js';
import { labelOf } from './labels.js';
import { Footnotes, type Page, type Table, withoutEmptyColumns } from './page.js';
import { valueCell } from './results.js';

function verdict({ fit }: CalibrateOutput): string {
  const loss = `loss ${Number(fit.loss.toPrecision(5))}`;
  const outcome = fit.exact
    ? 'Every target is met'
    : fit.outOfReach
      ? `No exact fit: the closest has ${loss}`
      : `Best fit, with ${loss}`;
  const unsolved = fit.withoutSolution > 0 ? `, ${grouped(fit.withoutSolution)} with no solution` : '';
  return `${outcome} · ${formatCount(fit.evaluations, 'point')} tried${unsolved}`;
}

function parameterTable({ results }: CalibrateOutput): Table {
  return withoutEmptyColumns({
    head: ['Parameters', 'fitted', 'bounds', 'step', 'note'],
    rows: Object.entries(results).map(([path, { value, bounds, step, atBound, identified }]) => [
      path,
      step === undefined && !atBound ? value.toPrecision(7) : String(value),
      bounds.join(' to '),
      String(step ?? ''),
      [atBound && `at ${atBound} bound`, !identified && 'not identified'].filter(Boolean).join(', '),
    ]),
  });
}

function targetTable({ targets }: CalibrateOutput, footnotes: Footnotes): Table {
  const isWeighted = Object.values(targets).some(({ weight }) => weight !== 1);
  return withoutEmptyColumns({
    head: ['Targets', 'model', 'observed', 'relative error', 'weight'],
    rows: Object.entries(targets).map(([name, target]) => [
      labelOf(name),
      valueCell(name, target, footnotes),
      formatValue(name, target.observed),
      target.relativeError === null ? '' : `${(100 * target.relativeError).toFixed(2).replace('-0.00', '0.00')}%`,
      isWeighted ? String(target.weight) : '',
    ]),
  });
}

export function calibratePage(output: CalibrateOutput): Page {
  const footnotes = new Footnotes();
  const ranges = Object.entries(output.admissible).map(([path, { min, max }]) => [
    path,
    ...[min, max].map((end) => String(end ?? 'no limit')),
  ]);
  return {
    headings: [`${titleOf(output.scenario)} · ${sampleWords(output.scenario)}`, methodWords(output), verdict(output)],
    tables: [
      parameterTable(output),
      targetTable(output, footnotes),
      { head: ['Fixed values that allow an exact fit', 'from', 'to'], rows: ranges },
    ],
    notes: footnotes.lines(),
  };
}
