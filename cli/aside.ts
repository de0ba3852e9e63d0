import { Worker } from 'node:worker_threads';
import { type Failure, toError } from '../simulate/jobs/failure.js';
import { MachineError } from '../src/errors.js';
import type { CommandSpec, Flags, Outcome } from './command.js';

export interface AsideRequest {
  readonly name: string;
  readonly args: readonly string[];
  readonly flags: Flags;
}

export type AsideReply = { readonly outcome: Outcome } | { readonly failure: Failure };

/** Runs a command that never yields in a thread, so that this one can still hear an interrupt. */
export function runAside(
  { name }: CommandSpec,
  args: readonly string[],
  flags: Flags,
  signal: AbortSignal,
): Promise<Outcome> {
  const workerData: AsideRequest = { name, args, flags };
  const thread = new Worker(new URL('./aside-thread.js', import.meta.url), { workerData });
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    thread.on('message', (reply: AsideReply) =>
      'failure' in reply ? reject(toError(reply.failure)) : resolve(reply.outcome),
    );
    thread.on('error', reject);
    thread.on('exit', (code) =>
      reject(new MachineError(`${name} stopped with code ${code} before its work was done.`)),
    );
  });
}
