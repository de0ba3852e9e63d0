import type { Figure } from './figure.js';
import type { Workbench } from './workbench.js';

/** Entries of a paper that are not compared. */
export interface Omission {
  readonly place: string;
  readonly entries: number;
  readonly reason: string;
}

export interface Paper {
  /** That of its bundled scenario. */
  readonly name: string;
  readonly title: string;
  /** How ours are computed, a paragraph each. */
  readonly notes: readonly string[];
  readonly leftOut: readonly Omission[];
  /** Its rough share of the run's time, in any unit. */
  readonly cost: number;
  figures(bench: Workbench): Promise<Figure[]>;
}
