/** A fault in what the user gave. The message says what is wrong and how to cure it. Exit 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly code = 'bad-input';

  /** `field` is a dotted path from the scenario's root, from which the loader finds the file and the line. */
  constructor(
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

/** Something asked for does not exist. The message gives the condition that fails. Exit 3, or a null result. */
export class NoSolution extends Error {
  override readonly name = 'NoSolution';
  readonly code = 'no-solution';
}

/** The machine failed: a disk, a thread or the queue. Exit 4. */
export class MachineError extends Error {
  override readonly name = 'MachineError';
  readonly code = 'machine';
}
