import { checkOutput, writeOutput } from '../../files/output.js';
import { InputError } from '../../src/errors.js';
import { printScenario } from '../../src/scenario/print.js';
import type { Output } from '../../src/scenario/scenario.js';
import type { CommandSpec, Flags, Outcome } from '../command.js';
import { runOptions } from '../options.js';
import { commandLine } from './command-line.js';
import { sectionsOf } from './sections/index.js';

export interface Invocation {
  readonly spec: CommandSpec;
  readonly args: readonly string[];
  readonly flags: Flags;
  readonly signal: AbortSignal;
}

async function writeReport(path: string, { output, page }: Outcome, invocation: Invocation): Promise<void> {
  const { spec, args, flags, signal } = invocation;
  if (!output || !page) throw new Error(`${spec.name} gave nothing to report`);
  const { scenario, warnings = [] } = output as Partial<Output<string>>;
  // What a figure simulates is bounded, so it stays on this machine.
  const options = { ...runOptions(flags, { signal }), queue: undefined, all: flags.all === true };
  const sections = await sectionsOf(output as Output<string>, options);
  const { reportHtml } = await import('./html.js');
  const command = commandLine(spec, args, flags);
  const html = await reportHtml(
    { page, warnings, sections, command, scenario: scenario && printScenario(scenario) },
    signal,
  );
  await writeOutput(path, html, { force: flags.force });
}

/** Refuses, before the work starts, a report that could not be written after it. Gives the function that writes it. */
export async function planReport(path: string, invocation: Invocation): Promise<(outcome: Outcome) => Promise<void>> {
  const { force, shard } = invocation.flags;
  if (shard !== undefined) throw new InputError('a shard has no results to report. Give --report to merge instead.');
  if (!/\.html?$/i.test(path)) throw new InputError('--report writes a web page, so end its name in .html.');
  await checkOutput(path, { force });
  return (outcome) => writeReport(path, outcome, invocation);
}
