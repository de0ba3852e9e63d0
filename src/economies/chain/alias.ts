/** Walker's alias tables, one after another. A draw costs the same for any number of states, and has no branch. */
export interface AliasTables {
  /** The number of outcomes of each law. */
  readonly width: number;
  /** The share of each cell that goes to its own outcome. */
  readonly cuts: Float64Array;
  /** For each cell, its own outcome and then its alias. */
  readonly outcomes: Uint16Array;
}

/** Vose's (1991) construction. What rounding leaves over goes to the likeliest outcome, so none of weight 0 is drawn. */
export function aliasTables(laws: readonly Float64Array[]): AliasTables {
  const width = laws[0].length;
  const cuts = new Float64Array(laws.length * width);
  const outcomes = new Uint16Array(2 * cuts.length);
  laws.forEach((law, row) => {
    const first = row * width;
    const likeliest = law.indexOf(Math.max(...law));
    const short: number[] = [];
    const tall: number[] = [];
    law.forEach((p, j) => {
      cuts[first + j] = p * width;
      outcomes[2 * (first + j)] = j;
      outcomes[2 * (first + j) + 1] = likeliest;
      (p * width < 1 ? short : tall).push(j);
    });
    for (const taker of short) {
      const giver = tall.at(-1);
      if (giver === undefined) break;
      outcomes[2 * (first + taker) + 1] = giver;
      cuts[first + giver] -= 1 - cuts[first + taker];
      if (cuts[first + giver] < 1) short.push(...tall.splice(-1));
    }
  });
  return { width, cuts, outcomes };
}

/** Draws `to[i]` from the law numbered `from[i]`. */
export function drawStates(
  size: number,
  { width, cuts, outcomes }: AliasTables,
  uniform: Float64Array,
  from: Float64Array,
  to: Float64Array,
): void {
  for (let i = 0; i < size; i++) {
    const spot = uniform[i] * width;
    const column = spot | 0;
    const cell = (from[i] | 0) * width + column;
    to[i] = outcomes[2 * cell + +(spot - column >= cuts[cell])];
  }
}
