import type { RunOptions } from '../simulate/jobs/job.js';
import type { Page } from './format/page.js';

export interface Flag {
  /** As commander writes it: `--paths <n>`. */
  readonly syntax: string;
  readonly help: string;
  /** It may be given many times, and arrives as a list. */
  readonly repeats?: boolean;
}

/** The flags that were given, by their names in camel case, as the user typed them. */
export interface Flags {
  readonly set?: readonly string[];
  readonly at?: readonly string[];
  readonly plugin?: readonly string[];
  readonly json?: boolean;
  readonly force?: boolean;
  readonly report?: string;
  readonly [name: string]: string | boolean | readonly string[] | undefined;
}

/** How a long command is stopped and watched. */
export type Watch = Pick<RunOptions, 'signal' | 'onProgress' | 'onNotice'>;

export interface Outcome {
  /** What `--json` prints. Its `warnings` also go to stderr. */
  readonly output?: object;
  /** What is printed otherwise: tables, then a text as it stands. With neither, the JSON is. */
  readonly page?: Page;
  readonly text?: string;
  /** A check failed: exit 1. */
  readonly failed?: boolean;
  /** A target cannot be met: exit 3. */
  readonly outOfReach?: boolean;
}

/** A command. Its file is loaded even for `--help`, so `run` imports all that is heavy. */
export interface CommandSpec {
  readonly name: string;
  readonly summary: string;
  /** As commander writes it, `<scenario>` or `<files...>`, and its help. */
  readonly argument?: readonly [syntax: string, help: string];
  /** Beside `--json`, which every command has. */
  readonly flags: readonly Flag[];
  /** Command lines that work as written, without the program's name. */
  readonly examples: readonly string[];
  /** Unless it writes a report it never yields, so an interrupt must end the process rather than wait for it. */
  readonly synchronous?: boolean;
  run(args: readonly string[], flags: Flags, watch: Watch): Promise<Outcome>;
}
