/** `instanceof` also goes by the name, since a plug-in may throw an error made by another copy of this package. */
class KnownError extends Error {
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` is the subclass that is asked about.
    const { prototype, name } = this;
    if (!(value instanceof Error)) return false;
    return Object.prototype.isPrototypeOf.call(prototype, value) || (value.name === name && 'code' in value);
  }
}

/** A fault in what the user gave. The message says what is wrong and how to cure it. Exit 2. */
export class InputError extends KnownError {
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
export class NoSolution extends KnownError {
  override readonly name = 'NoSolution';
  readonly code = 'no-solution';
}

/** The machine failed: a disk, a thread or the queue. Exit 4. */
export class MachineError extends KnownError {
  override readonly name = 'MachineError';
  readonly code = 'machine';
}
