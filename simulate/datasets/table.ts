import type { Scenario } from '../../src/scenario/scenario.js';

export const FORMATS = ['csv', 'csv.gz', 'parquet', 'arrow'] as const;
export type Format = (typeof FORMATS)[number];

export interface Field {
  readonly name: string;
  readonly type: 'number' | 'integer' | 'text';
  /** Whether cells may be missing: null, or NaN among numbers. */
  readonly nullable?: boolean;
}

/** One column of some rows. */
export type Cells = ArrayLike<number | string | null>;

/** Whole rows, as a file holds them. */
export interface Slab {
  readonly count: number;
  readonly bytes: Uint8Array;
}

/** Some rows, made ready for a format: as the file's own bytes where a worker can write them, otherwise as columns. */
export type Rows = { readonly slabs: readonly Slab[] } | { readonly count: number; readonly columns: readonly Cells[] };

/** What a dataset says of itself, which is enough to make it again. */
export interface Metadata {
  readonly format: 1;
  readonly version: string;
  readonly scenario: Scenario;
  /** The share of the run that the file holds, as `--shard` takes it. */
  readonly shard?: string;
}

/** The key under which Parquet and Arrow files hold their metadata, as JSON. */
export const METADATA_KEY = 'disaster-mc';

export interface Dataset {
  readonly path: string;
  readonly fields: readonly Field[];
  readonly metadata: Metadata;
  /** The number of rows expected, if it is known, from which the file's size is foretold. */
  readonly rows?: number;
}

/** Adds bytes, which hold this many rows, to the end of a file. */
export type Append = (bytes: Uint8Array, rows: number) => Promise<void>;

/** Writes one format. Each call must end before the next begins. */
export interface TableWriter {
  write(rows: Rows): Promise<void>;
  finish(): Promise<void>;
}

/** The format that a file's name asks for, if any. */
export function formatOf(path: string): Format | undefined {
  return FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

/** Where a CSV's metadata is kept. The other formats hold their own. */
export function sidecarOf(path: string): string | undefined {
  return formatOf(path)?.startsWith('csv') ? `${path}.json` : undefined;
}
