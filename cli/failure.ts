import { InputError, MachineError, NoSolution } from '../src/errors.js';
import type { CommandSpec } from './command.js';
import { printJson, printMessage } from './terminal/print.js';

export class Interrupted extends Error {
  readonly code = 'interrupted';
}

const EXIT_CODES = { 'bad-input': 2, 'no-solution': 3, machine: 4, internal: 4, interrupted: 130 };

export function usageError({ code, message }: { code: string; message: string }, command?: CommandSpec): InputError {
  if (code === 'commander.help') return new InputError('name one of the commands that disaster-mc --help lists.');
  const fault = message.replace(/^error: /, '').replace(/\.?(?:\n\((.*)\))?$/, '. $1');
  if (code === 'commander.excessArguments') {
    return new InputError(`${fault}Put double quotes round a name or a value that holds a space.`);
  }
  const cure = command ? `disaster-mc ${command.name} --help has examples.` : 'disaster-mc --help lists the commands.';
  return new InputError(fault.endsWith('?') ? fault : fault + cure);
}

function describe(error: unknown): { code: keyof typeof EXIT_CODES; message: string } {
  const isOurs =
    error instanceof InputError ||
    error instanceof NoSolution ||
    error instanceof MachineError ||
    error instanceof Interrupted;
  if (isOurs) return { code: error.code, message: error.message };
  const cause = error instanceof Error ? error.message : String(error);
  if (error instanceof Error && 'syscall' in error) return { code: 'machine', message: cause };
  const cure = 'This is a fault in disaster-mc or in a plug-in. Set DISASTER_MC_DEBUG=1 to see where.';
  return { code: 'internal', message: `${cause.split('\n')[0].replace(/\.$/, '')}. ${cure}` };
}

let failing: Promise<never> | undefined;

async function report(error: unknown, json: boolean): Promise<never> {
  const { code, message } = describe(error);
  await printMessage(code === 'interrupted' ? message : `error: ${message}`);
  if (process.env.DISASTER_MC_DEBUG && error instanceof Error) await printMessage(error.stack ?? '');
  // An interrupt does not wait for a reader that has stalled.
  if (code === 'interrupted') setTimeout(() => process.exit(EXIT_CODES[code]), 100);
  if (json) await printJson({ format: 1, error: { code, message } }).catch(() => {});
  process.exit(EXIT_CODES[code]);
}

/** Reports the first error, with no stack trace, and ends the process with its exit code. */
export function fail(error: unknown, json: boolean): Promise<never> {
  failing ??= report(error, json);
  return failing;
}
