import { sum } from '../../numerics/stable.js';
import type { Economy } from '../economy.js';
import type { Disasters } from '../yearly/disasters.js';

/** What can follow one state. */
export interface Row {
  /** The chance of a disaster: 0 from the disaster state itself. */
  readonly disaster: number;
  /** The law of the next normal state, given no disaster. */
  readonly next: Float64Array;
}

/** Normal states 0…n − 1 and, where disasters can strike, one state n for every size (Dolmas 2015). */
export interface Chain {
  readonly labels: readonly string[];
  /** In the year that ends in each normal state. */
  readonly logGrowth: readonly number[];
  /** One for each label. */
  readonly rows: readonly Row[];
  readonly disasters: Disasters;
  /** Where every path starts, if not from the stationary law. */
  readonly start: number | undefined;
  /** The stationary law of the states with disasters, and without them. */
  readonly population: Float64Array;
  readonly calm: Float64Array;
}

export type ChainEconomy = Economy & Chain;

export const DISASTER = 'disaster';

export function withoutDisasters(rows: readonly Row[]): Row[] {
  return rows.map(({ next }) => ({ disaster: 0, next }));
}

/** The transition matrix over all states. */
export function transitionMatrix(rows: readonly Row[]): Float64Array[] {
  return rows.map(({ disaster, next }) => {
    const row = new Float64Array(rows.length).fill(disaster);
    for (let j = 0; j < next.length; j++) row[j] = (1 - disaster) * next[j];
    return row;
  });
}

export function normalised(weights: Float64Array): Float64Array {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}
