import { printMessage } from './print.js';

/** A run that ends sooner shows no bar. */
const QUIET_MS = 300;
const STEPS = 10_000;

export interface Progress {
  update(done: number): void;
  /** Prints a message above the bar. */
  notice(message: string): void;
  /** Removes the bar for good. */
  close(): void;
}

/** A progress bar on stderr if that is a terminal, and otherwise the notices alone. */
export async function openProgress(): Promise<Progress> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return { update() {}, notice: printMessage, close() {} };

  const { default: bars } = await import('cli-progress');
  const bar = new bars.SingleBar({
    stream: stderr,
    format: '[{bar}] {percentage}%, {eta_formatted} left',
    barsize: Math.max(5, Math.min(40, (stderr.columns || 80) - 24)),
    clearOnComplete: true,
    etaBuffer: 200,
    // It then cuts a long line itself, and leaves the terminal's modes alone.
    linewrap: true,
  });
  let showFrom = performance.now() + QUIET_MS;
  return {
    update(done) {
      if (bar.isActive) bar.update(done * STEPS);
      else if (performance.now() > showFrom) bar.start(STEPS, done * STEPS);
    },
    notice(message) {
      bar.stop();
      void printMessage(message);
    },
    close() {
      showFrom = Number.POSITIVE_INFINITY;
      bar.stop();
    },
  };
}
