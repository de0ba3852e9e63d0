import { grouped } from '../../src/scenario/numbers.js';
import type { Check, CheckGroup, Verdicts } from '../../validate/check.js';
import type { ValidateOutput } from '../../validate/validate.js';
import { formatCount, formatZ } from './digits.js';
import { methodWords, sampleWords, titleOf } from './headings.js';
import { Footnotes, type Page, type Table, withoutEmptyColumns } from './page.js';

const TITLES: Readonly<Partial<Record<CheckGroup, string>>> = {
  moments: 'Moments',
  prices: 'Prices',
  euler: 'Euler equations',
  martingales: 'Martingales',
  laws: 'Laws of states and jumps',
  independence: 'Independence',
  step: 'Time step',
  identities: 'Identities',
};

function figure(value: number | undefined, digits: number): string {
  if (value === undefined) return '';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return value.toExponential(Math.min(digits - 1, 2));
  return String(Number(value.toPrecision(digits)));
}

export function checkTable(title: string, checks: readonly Check[], footnotes: Footnotes): Table {
  const rows = checks.map(({ name, value, closedForm, z, detectable, verdict, reason, pathsNeeded }) => [
    name,
    figure(value, 5),
    figure(closedForm, 5),
    z === undefined ? '' : formatZ(z),
    figure(detectable || undefined, 2),
    verdict === 'inconclusive' && pathsNeeded ? figure(pathsNeeded, 2) : '',
    `${verdict === 'failed' ? 'FAILED' : verdict}${reason ? ` ${footnotes.mark(reason)}` : ''}`,
  ]);
  const head = [title, 'value', 'should be', 'z', 'detects', 'paths needed', 'verdict'];
  return withoutEmptyColumns({ head, rows });
}

function groupsOf(checks: readonly Check[]): [title: string, checks: Check[]][] {
  return Object.entries(TITLES)
    .map(([group, title]): [string, Check[]] => [title, checks.filter((check) => check.group === group)])
    .filter(([, own]) => own.length > 0);
}

function summaryTable(checks: readonly Check[]): Table {
  const rows = groupsOf(checks).map(([title, own]) => {
    const judged = own.flatMap(({ z, verdict }) => (z === undefined || verdict === 'inconclusive' ? [] : Math.abs(z)));
    return [
      title,
      ...['passed', 'inconclusive', 'failed'].map((word) =>
        String(own.filter(({ verdict }) => verdict === word).length),
      ),
      judged.length > 0 ? formatZ(Math.max(...judged)) : '',
    ];
  });
  return { head: ['Checks', 'passed', 'inconclusive', 'failed', 'largest |z|'], rows };
}

export function verdictWords({ counts: { passed, failed, inconclusive } }: Verdicts): string {
  const rest = `${grouped(passed)} passed${inconclusive > 0 ? `, ${grouped(inconclusive)} inconclusive` : ''}`;
  return failed > 0 ? `FAILED: ${formatCount(failed, 'check')} failed, ${rest}.` : `No check failed: ${rest}.`;
}

/** Unless `all` is set, the checks that passed are only counted. */
export function validatePage(output: ValidateOutput, all = false): Page {
  const { scenario, checks, tests, band, falseAlarmRate } = output;
  const footnotes = new Footnotes();
  const shown = groupsOf(checks.filter(({ passed }) => all || !passed));
  return {
    headings: [
      `${titleOf(scenario)} · ${formatCount(scenario.simulation.paths, 'sample')} of ${sampleWords(scenario)}`,
      `${methodWords(output)}, seed ${scenario.simulation.seed}`,
    ],
    tables: [...shown.map(([title, own]) => checkTable(title, own, footnotes)), summaryTable(checks)],
    notes: [
      ...footnotes.lines(),
      `A correct model fails any of these ${tests} statistical checks less than ${100 * falseAlarmRate}% of the time. ` +
        `The band for z is ±${band.toFixed(2)}.${all ? '' : ' --all lists every check.'}`,
      verdictWords(output),
    ],
  };
}
