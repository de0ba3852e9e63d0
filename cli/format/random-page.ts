import { grouped } from '../../src/scenario/numbers.js';
import { printScenario } from '../../src/scenario/print.js';
import type { RandomOutput } from '../../validate/random/random.js';
import { formatCount } from './digits.js';
import { Footnotes, type Page } from './page.js';
import { checkTable, verdictWords } from './validate-page.js';

export function randomPage(output: RandomOutput): Page {
  const { cases, seed, refused, pairs, failures, falseAlarmRate } = output;
  const footnotes = new Footnotes();
  const rows = pairs.map(({ economy, sdf, cases, counts: { passed, inconclusive, failed } }) => [
    `${economy}, ${sdf}`,
    ...[cases, passed, inconclusive, failed].map(grouped),
  ]);
  return {
    headings: [`${formatCount(cases, 'random scenario')} · seed ${seed}`],
    tables: [
      { head: ['Economy and SDF', 'scenarios', 'checks passed', 'inconclusive', 'failed'], rows },
      ...failures.map((failure) => checkTable(`Case ${failure.case}, shrunk`, failure.checks, footnotes)),
    ],
    notes: [
      ...footnotes.lines(),
      `${formatCount(refused, 'scenario')} had no solution, and said why.`,
      `A correct simulator fails any check of the whole run less than ${100 * falseAlarmRate}% of the time.`,
      verdictWords(output),
    ],
  };
}

/** Each failure as a scenario file, under the command that repeats it. A page would wrap its lines. */
export function failureFiles({ failures }: RandomOutput): string[] {
  return failures.map(
    ({ file, command, scenario }) => `# Save as ${file}, and run: ${command}\n${printScenario(scenario)}`,
  );
}
