import { lazy } from '../../results.js';
import type { State } from '../../state.js';

const HIGHEST_DEGREE = 24;
const MOST_TERMS = 1000;

/** The lowest and highest value of each state. */
export type Box = readonly (readonly [number, number])[];

/** coefficient × Π over states i of (xᵢ − nodes[i][0]) … (xᵢ − nodes[i][degrees[i] − 1]). */
export interface Term {
  readonly degrees: readonly number[];
  readonly coefficient: number;
}

export interface Polynomial {
  readonly nodes: readonly (readonly number[])[];
  readonly terms: readonly Term[];
}

interface Candidate extends Term {
  /** What the terms before it left unexplained at its own node. */
  readonly surplus: number;
}

/** Leja's points on [−1, 1]: each is as far as it can be from those before it, in the product of the distances. */
const lejaPoints = lazy(() => {
  const grid = Array.from({ length: 513 }, (_, k) => Math.cos((Math.PI * k) / 512));
  const distances = grid.map(() => 1);
  const points = [0];
  while (points.length <= HIGHEST_DEGREE) {
    for (let k = 0; k < grid.length; k++) distances[k] *= Math.abs(grid[k] - points[points.length - 1]);
    points.push(grid[distances.indexOf(Math.max(...distances))]);
  }
  return points;
});

export function withinBox([low, high]: readonly [number, number], position: number): number {
  return low + ((high - low) * (1 + position)) / 2;
}

export function polynomialAt({ nodes, terms }: Polynomial, state: State): number {
  let total = 0;
  for (const { degrees, coefficient } of terms) {
    let value = coefficient;
    for (let i = 0; i < degrees.length; i++) {
      for (let k = 0; k < degrees[i]; k++) value *= state[i] - nodes[i][k];
    }
    total += value;
  }
  return total;
}

/**
 * Ever closer interpolants of `f` on a box, by adaptive sparse interpolation (Chkifa, Cohen and Schwab 2014). A term
 * costs one call of `f`, and the degree rises only in the states and cross terms where the last term exceeded
 * `threshold`, which then halves. So eight states need hundreds of calls, where a grid would need millions.
 */
export function* interpolants(f: (state: State) => number, box: Box, threshold: number): Generator<Polynomial> {
  const nodes = box.map((ends) => lejaPoints().map((position) => withinBox(ends, position)));
  const terms: Candidate[] = [];
  const present = new Set<string>();

  function add(degrees: readonly number[]): void {
    if (present.has(String(degrees)) || terms.length >= MOST_TERMS || Math.max(...degrees) > HIGHEST_DEGREE) return;
    if (!degrees.every((degree, i) => degree === 0 || present.has(String(degrees.with(i, degree - 1))))) return;
    const node = degrees.map((degree, i) => nodes[i][degree]);
    const surplus = f(node) - polynomialAt({ nodes, terms }, node);
    const basis = polynomialAt({ nodes, terms: [{ degrees, coefficient: 1 }] }, node);
    terms.push({ degrees, coefficient: surplus / basis, surplus });
    present.add(String(degrees));
  }
  function raise({ degrees }: Term): void {
    for (let i = 0; i < degrees.length; i++) add(degrees.with(i, degrees[i] + 1));
  }

  add(box.map(() => 0));
  for (let least = threshold, round = 0; round < 12; least /= 2, round++) {
    const known = terms.length;
    // The loop also visits the terms that it adds.
    for (const term of terms) if (Math.abs(term.surplus) > least) raise(term);
    // Symmetry can make a term vanish below larger ones.
    if (terms.length === known) for (const term of terms.slice()) raise(term);
    yield { nodes, terms: terms.filter(({ surplus }) => !(Math.abs(surplus) <= least)) };
  }
}
