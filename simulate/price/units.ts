import { BLOCK, type Column } from '../../src/kernel/kernel.js';
import { addObservations, type Comoments } from './comoments.js';

/** Every other unit of a column, from unit `half` on. A unit is a path, or the mean of an antithetic pair. */
function gather(out: Float64Array, column: Column, size: number, half: number, paired: boolean): number {
  let count = 0;
  if (paired) for (let i = 2 * half; i < size; i += 4) out[count++] = (column[i] + column[i + 1]) / 2;
  else for (let i = half; i < size; i += 2) out[count++] = column[i];
  return count;
}

/** Turns a block's columns into independent observations, dealt to two halves in turn. */
export class Units {
  private readonly scratch: Float64Array[] = [];

  constructor(private readonly paired: boolean) {}

  add(halves: readonly Comoments[], columns: readonly Column[], size: number): void {
    const { scratch } = this;
    while (scratch.length < columns.length) scratch.push(new Float64Array(BLOCK / (this.paired ? 4 : 2)));
    for (let half = 0; half < 2; half++) {
      let count = 0;
      for (let i = 0; i < columns.length; i++) count = gather(scratch[i], columns[i], size, half, this.paired);
      addObservations(halves[half], scratch, count);
    }
  }
}
