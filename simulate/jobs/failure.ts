import { InputError, MachineError, NoSolution } from '../../src/errors.js';

/** An error as plain data, since neither a thread's port nor the queue keeps its class. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly field?: string;
  readonly stack?: string;
}

export function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack } = error;
  return { name, message, stack, field: error instanceof InputError ? error.field : undefined };
}

export function toError({ name, message, field, stack }: Failure): Error {
  if (name === 'InputError') return new InputError(message, field);
  if (name === 'NoSolution') return new NoSolution(message);
  if (name === 'MachineError') return new MachineError(message);
  return Object.assign(new Error(message), { name, stack });
}
