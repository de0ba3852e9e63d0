import type { Column, Kernel, Table } from '../kernel/kernel.js';
import { type Affine, isConstant, type State, type StateFunction } from '../state.js';
import type { SimulatorSetup } from './economy.js';
import { tabulate } from './tabulate.js';

/** The variable in which a one-state economy tabulates: the state itself, or one that suits its functions better. */
export interface Coordinate {
  /** The range of the tables. Beyond it they go on as straight lines. */
  readonly from: number;
  readonly to: number;
  stateAt(coordinate: number): State;
}

/** Follows the tracked functions of a one-state economy: exactly if they are affine, and otherwise from a table. */
export class Tracker {
  /** The addresses of the first tabulated integral and of its table, or zeros, for a kernel step that takes it along. */
  readonly first: { readonly integral: number; readonly table: number };
  private readonly kernel: Kernel;
  private readonly affineValues: [Column, Affine][] = [];
  private readonly tableValues: [Column, Table[]][] = [];
  private readonly affineIntegrals: [Column, Affine][] = [];
  private readonly tableIntegrals: [Column, Table][] = [];

  /** `integratesState` says that the simulator will pass the state's own integral to `finishIntegrals`. */
  constructor({ kernel, step, tracked }: SimulatorSetup, coordinate: Coordinate, integratesState: boolean) {
    this.kernel = kernel;
    const { from, to, stateAt } = coordinate;
    const affineForm = (f: StateFunction): Affine | undefined => (from === to ? [f(stateAt(from)), 0] : f.affine);
    const tablesOf = (f: StateFunction): Table[] => tabulate(kernel, (x) => f(stateAt(x)), from, to);
    for (const [name, f] of Object.entries(tracked.values)) {
      const affine = affineForm(f);
      if (affine) this.affineValues.push([step.after[name], affine]);
      else this.tableValues.push([step.after[name], tablesOf(f)]);
    }
    for (const [name, f] of Object.entries(tracked.integrals)) {
      const affine = affineForm(f);
      if (affine && (integratesState || isConstant(affine))) this.affineIntegrals.push([step.integral[name], affine]);
      else for (const table of tablesOf(f)) this.tableIntegrals.push([step.integral[name], table]);
    }
    const [integral, table] = this.tableIntegrals[0] ?? [];
    this.first = { integral: integral?.byteOffset ?? 0, table: table?.byteOffset ?? 0 };
  }

  /** Whether any integral needs `accumulate`, and so the state inside a step. */
  get needsSubsteps(): boolean {
    return this.tableIntegrals.length > 0;
  }

  /** Fills the tracked values in `step.after`. */
  values(coordinate: Column, state: Column): void {
    for (const [out, affine] of this.affineValues) this.kernel.scale(out, affine[0], affine[1], state);
    for (const [out, tables] of this.tableValues) {
      this.kernel.lookUp(out, tables[0], coordinate);
      for (let i = 1; i < tables.length; i++) this.kernel.addLookUp(out, 1, tables[i], coordinate);
    }
  }

  /** Adds one node of a quadrature rule in time to the tabulated integrals, or to those after the first. */
  accumulate(coordinate: Column, weight: number, which: 'all' | 'rest' = 'all'): void {
    for (let i = which === 'all' ? 0 : 1; i < this.tableIntegrals.length; i++) {
      const [out, table] = this.tableIntegrals[i];
      this.kernel.addLookUp(out, weight, table, coordinate);
    }
  }

  /** Fills the affine integrals over a step of length `dt`. */
  finishIntegrals(dt: number, stateIntegral?: Column): void {
    for (const [out, affine] of this.affineIntegrals) {
      if (stateIntegral) this.kernel.scale(out, affine[0] * dt, affine[1], stateIntegral);
      else out.fill(affine[0] * dt);
    }
  }
}
