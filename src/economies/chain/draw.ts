import type { Column, Kernel } from '../../kernel/kernel.js';

/** Turns each path's uniform into `to`, a draw from the law numbered `from`. */
export type StateDraw = (uniform: Column, from: Column, to: Column) => void;

/** Up to this many outcomes, comparing with every cumulative probability in SIMD is quicker than an alias table. */
const FEW = 5;

/** Walker's alias tables, one after another. A draw costs the same for any number of states, and has no branch. */
interface AliasTables {
  /** The number of outcomes of each law. */
  readonly width: number;
  /** The share of each cell that goes to its own outcome. */
  readonly cuts: Float64Array;
  /** For each cell, its own outcome and then its alias. */
  readonly outcomes: Uint16Array;
}

/** Vose's (1991) construction. What rounding leaves over goes to the likeliest outcome, so none of weight 0 is drawn. */
function aliasTables(laws: readonly Float64Array[]): AliasTables {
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

function drawByAlias(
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

export function stateDraw(kernel: Kernel, laws: readonly Float64Array[]): StateDraw {
  const cuts = laws[0].length - 1;
  if (cuts >= FEW) {
    const tables = aliasTables(laws);
    return (uniform, from, to) => drawByAlias(kernel.size, tables, uniform, from, to);
  }
  const cumulative = kernel.column(cuts * laws.length);
  laws.forEach((law, row) => {
    const last = law.findLastIndex((p) => p > 0);
    for (let j = 0, total = 0; j < cuts; j++) {
      total += law[j];
      cumulative[j * laws.length + row] = j < last ? total : Number.POSITIVE_INFINITY;
    }
  });
  return (uniform, from, to) =>
    kernel.routines.countPassed(
      to.byteOffset,
      uniform.byteOffset,
      cumulative.byteOffset,
      cuts,
      laws.length,
      from.byteOffset,
    );
}
