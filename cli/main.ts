#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { VERSION } from '../src/version.generated.js';
import type { CommandSpec } from './command.js';
import { COMMANDS } from './commands/index.js';

function examplesHelp(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  disaster-mc ${example}`).join('\n')}`;
}

function register(program: Command, spec: CommandSpec): void {
  const command = program
    .command(spec.name)
    .description(spec.summary)
    .addHelpText('after', examplesHelp(spec.examples));
  if (spec.argument) command.argument(...spec.argument);
  for (const { syntax, help, repeats } of spec.flags) {
    if (repeats) command.option(syntax, help, (value, earlier: string[] = []) => [...earlier, value]);
    else command.option(syntax, help);
  }
  command.option('--json', 'print JSON, for programs').action(async () => {
    const { runCommand } = await import('./run.js');
    await runCommand(spec, command.args, command.opts());
  });
}

const program = new Command('disaster-mc')
  .description('Monte Carlo for rare-disaster economies: every number with its standard error and its closed form')
  .version(VERSION)
  .addHelpText('after', examplesHelp(['list', 'solve wachter-2013', 'simulate wachter-2013 --sample no-disaster']))
  // Commander would stop wrapping in a terminal of under some 65 columns.
  .configureHelp({ minWidthToWrap: 12, helpWidth: Number(process.env.COLUMNS) || undefined })
  .configureOutput({ outputError: () => {} })
  .exitOverride();
for (const spec of COMMANDS) register(program, spec);

// A reader such as `head` may leave early. What is written after that is simply lost.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const words = process.argv.slice(2);
try {
  await program.parseAsync(words.length > 0 ? words : ['--help'], { from: 'user' });
} catch (error) {
  if (!(error instanceof CommanderError && error.exitCode === 0)) {
    const { fail, usageError } = await import('./failure.js');
    const command = COMMANDS.find(({ name }) => name === words[0]);
    await fail(error instanceof CommanderError ? usageError(error, command) : error, words.includes('--json'));
  }
}
