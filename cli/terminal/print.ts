import { MachineError } from '../../src/errors.js';

/** What a terminal would obey: control codes, but for the new line, and the marks that reverse the text's direction. */
const OBEYED = /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** As a JSON string spells them, so that the user still sees what the text holds. */
function escaped(text: string): string {
  return text.replace(OBEYED, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The columns that a line may fill. In a pipe there is no limit, unless COLUMNS sets one. */
export function terminalWidth(): number {
  const width = Number(process.env.COLUMNS) || (process.stdout.isTTY && process.stdout.columns);
  return width ? Math.max(width, 20) : Number.POSITIVE_INFINITY;
}

/** Writes to stdout. A reader that has left is no fault, but a full disk is. */
export function printText(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(`${escaped(text.trimEnd())}\n`, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE' || error.code === 'EOF') resolve();
      else reject(new MachineError(`the results could not be written (${error.message}).`));
    });
  });
}

export function printJson(value: object): Promise<void> {
  return printText(JSON.stringify(value, null, 2));
}

/** Writes a line to stderr. A terminal would break it in the middle of a word, so there it is broken at spaces. */
export function printMessage(message: string): Promise<void> {
  const width = process.stderr.columns || Number.POSITIVE_INFINITY;
  // A word is never cut, since it may be a path to copy.
  const lines =
    width < message.length
      ? message.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}|\\S+) `, 'g'), '$1\n')
      : message;
  return new Promise((resolve) => process.stderr.write(`${escaped(lines)}\n`, () => resolve()));
}
