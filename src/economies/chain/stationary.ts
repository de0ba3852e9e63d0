import { addScaled, type Matrix } from '../../numerics/linear.js';
import { sum } from '../../numerics/stable.js';
import { normalised } from './economy.js';

/** States that can all reach each other. A closed class is never left. */
export interface StateClass {
  readonly states: readonly number[];
  readonly closed: boolean;
}

/** The classes that can be reached from `roots`, each after all that it leads to (Tarjan 1972). */
export function stateClasses(matrix: Matrix, roots: Iterable<number> = matrix.keys()): StateClass[] {
  const order = new Int32Array(matrix.length);
  const classOf = new Int32Array(matrix.length).fill(-1);
  const open: number[] = [];
  const classes: StateClass[] = [];
  let visited = 0;

  function visit(i: number): number {
    order[i] = ++visited;
    let lowest = order[i];
    const base = open.push(i) - 1;
    for (let j = 0; j < matrix.length; j++) {
      if (matrix[i][j] > 0 && classOf[j] < 0) lowest = Math.min(lowest, order[j] || visit(j));
    }
    if (lowest === order[i]) {
      const states = open.splice(base).sort((a, b) => a - b);
      for (const state of states) classOf[state] = classes.length;
      const closed = states.every((state) => matrix[state].every((p, j) => p === 0 || classOf[j] === classes.length));
      classes.push({ states, closed });
    }
    return lowest;
  }

  for (const root of roots) if (order[root] === 0) visit(root);
  return classes;
}

/**
 * The stationary law on one closed class, by Grassmann, Taksar and Heyman (1985). It never subtracts, so it keeps its
 * digits on nearly decomposable chains, and it does not iterate, so periodic ones are no harder.
 */
function lawOnClass(matrix: Matrix, states: readonly number[]): Float64Array {
  const reduced = states.map((i) => Float64Array.from(states, (j) => matrix[i][j]));
  for (let last = states.length - 1; last > 0; last--) {
    const exits = reduced[last].subarray(0, last);
    const leaving = sum(exits);
    for (let i = 0; i < last; i++) {
      reduced[i][last] /= leaving;
      if (reduced[i][last] > 0) addScaled(reduced[i].subarray(0, last), reduced[i][last], exits);
    }
  }
  const law = new Float64Array(matrix.length);
  law[states[0]] = 1;
  for (let j = 1; j < states.length; j++) {
    let weight = 0;
    for (let i = 0; i < j; i++) weight += law[states[i]] * reduced[i][j];
    law[states[j]] = weight;
    // Weights along a long, one-sided chain grow geometrically.
    if (weight > 1e100) for (let i = 0; i <= j; i++) law[states[i]] /= weight;
  }
  return normalised(law);
}

export function pointMass(size: number, state: number): Float64Array {
  const law = new Float64Array(size);
  law[state] = 1;
  return law;
}

/** The long-run share of years in each state, for paths from `start`. */
export function longRunLaw(matrix: Matrix, start: number): Float64Array {
  const reached = stateClasses(matrix, [start]);
  const closed = reached.filter((found) => found.closed).map(({ states }) => states);
  if (closed.length === 1) return lawOnClass(matrix, closed[0]);

  // Send a path back to the start whenever it enters a closed class. Visits then count how often each is entered.
  const restarted = [...matrix];
  const restart = pointMass(matrix.length, start);
  for (const state of closed.flat()) restarted[state] = restart;
  const visits = lawOnClass(restarted, stateClasses(restarted, [start])[0].states);
  const law = new Float64Array(matrix.length);
  for (const states of closed) {
    const entries = sum(states.map((state) => visits[state]));
    addScaled(law, entries, lawOnClass(matrix, states));
  }
  return normalised(law);
}
