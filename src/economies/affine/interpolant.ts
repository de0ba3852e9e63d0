import { NoSolution } from '../../errors.js';
import type { Column, Kernel } from '../../kernel/kernel.js';
import type { State, StateFunction } from '../../state.js';
import { type Box, interpolants, type Polynomial, polynomialAt, type Term, withinBox } from './polynomial.js';

/** The error that a fit aims to stay under: relative for a positive function, else relative to its largest value. */
export const INTERPOLATION_BOUND = 1e-5;
/** A fit that misses by more is dropped, and the function is called at every point. */
const USELESS = 1e-3;
const PROBES = 300;
/** Multiples of the square roots of these spread evenly over a box, with no random draw (Richtmyer's sequence). */
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19];
/** What a column's exponential costs, in terms of a polynomial. */
const EXPONENTIAL_COST = 8;

interface Fit {
  readonly polynomial: Polynomial;
  readonly inLogs: boolean;
  /** The largest at the probes, none of which is a node. */
  readonly error: number;
}

export interface Interpolant {
  /** `out` must not be one of `states`. */
  evaluate(out: Column, states: readonly Column[]): void;
  /** What is wrong with it, if it misses the bound. */
  readonly shortfall?: string;
}

/** Evaluates a dear function of the states by columns: a polynomial inside the box, and the function itself outside. */
export function interpolate(kernel: Kernel, f: StateFunction, box: Box): Interpolant {
  const callAt = (out: Column, states: readonly Column[], lane: number): void => {
    out[lane] = f(states.map((column) => column[lane]));
  };
  const fit = bestFit(f, box);
  if (!fit) {
    return {
      shortfall: 'is too rough in the states to interpolate, so it is computed at every step, which is slow',
      evaluate(out, states) {
        for (let lane = 0; lane < kernel.size; lane++) callAt(out, states, lane);
      },
    };
  }
  const nodes = fit.polynomial.nodes.map((values) => copyInto(kernel, values));
  const polynomial = compile(
    kernel,
    fit.polynomial.terms,
    nodes,
    box.map(() => kernel.column()),
  );
  const lanes = kernel.laneList();
  return {
    shortfall:
      fit.error > INTERPOLATION_BOUND
        ? `is interpolated along paths with a relative error of up to ${fit.error.toExponential(1)}`
        : undefined,
    evaluate(out, states) {
      polynomial(out, states);
      if (fit.inLogs) kernel.exp(out, out);
      for (let i = 0; i < box.length; i++) {
        const count = kernel.routines.outside(lanes.byteOffset, states[i].byteOffset, box[i][0], box[i][1]);
        for (let k = 0; k < count; k++) callAt(out, states, lanes[k]);
      }
    },
  };
}

/** The cheaper of the fits to f and to log f, or the closer if one misses the bound. */
function bestFit(f: StateFunction, box: Box): Fit | undefined {
  const tolerant = (state: State): number => {
    try {
      return f(state);
    } catch (error) {
      // It may fail in a corner of the box that no path visits.
      if (error instanceof NoSolution) return Number.NaN;
      throw error;
    }
  };
  // The cosine crowds the probes towards the edges, where a polynomial is worst.
  const probes = Array.from({ length: PROBES }, (_, k) =>
    box.map((ends, i) => withinBox(ends, Math.cos(2 * Math.PI * (k + 1) * Math.sqrt(PRIMES[i])))),
  );
  const values = probes.map(tolerant);
  if (!values.every(Number.isFinite)) return undefined;
  const smallest = Math.min(...values);
  const largest = Math.max(...values.map(Math.abs)) || 1;

  function fitTo(inLogs: boolean): Fit | undefined {
    const target = inLogs ? (state: State) => Math.log(tolerant(state)) : tolerant;
    const unit = inLogs ? 1 : smallest > 0 ? smallest : largest;
    let best: Fit | undefined;
    for (const polynomial of interpolants(target, box, 2 * INTERPOLATION_BOUND * unit)) {
      const misses = probes.map((probe, k) => {
        const value = polynomialAt(polynomial, probe);
        return Math.abs((inLogs ? Math.exp(value) : value) - values[k]) / (smallest > 0 ? values[k] : largest);
      });
      const error = Math.max(...misses);
      if (error < (best?.error ?? USELESS)) best = { polynomial, inLogs, error };
      // The margin covers the points between the probes.
      if (error <= 0.7 * INTERPOLATION_BOUND) break;
    }
    return best;
  }

  const miss = ({ error }: Fit): number => Math.max(error, INTERPOLATION_BOUND);
  const cost = ({ polynomial, inLogs }: Fit): number => polynomial.terms.length + (inLogs ? EXPONENTIAL_COST : 0);
  return (smallest > 0 ? [false, true] : [false])
    .flatMap((inLogs) => fitTo(inLogs) ?? [])
    .sort((a, b) => miss(a) - miss(b) || cost(a) - cost(b))[0];
}

function copyInto(kernel: Kernel, values: readonly number[]): Column {
  const column = kernel.column(values.length);
  column.set(values);
  return column;
}

/** Horner's rule in the state of lowest degree, whose coefficients are polynomials in the rest. */
function compile(kernel: Kernel, terms: readonly Term[], nodes: Column[], scratch: Column[]): Interpolant['evaluate'] {
  const [outer, ...rest] = nodes
    .map((_, state) => ({ state, degree: Math.max(0, ...terms.map(({ degrees }) => degrees[state])) }))
    .filter(({ degree }) => degree > 0)
    .sort((a, b) => a.degree - b.degree);
  if (!outer) return (out) => void out.fill(terms[0]?.coefficient ?? 0);

  const { state, degree } = outer;
  const { newtonColumn, nestColumn } = kernel.routines;
  const byDegree = Array.from({ length: degree + 1 }, (_, k) =>
    terms
      .filter(({ degrees }) => degrees[state] === k)
      .map((term) => ({ ...term, degrees: term.degrees.with(state, 0) })),
  );
  if (rest.length === 0) {
    const coefficients = copyInto(
      kernel,
      byDegree.map(([term]) => term?.coefficient ?? 0),
    );
    return (out, states) => {
      newtonColumn(out.byteOffset, states[state].byteOffset, nodes[state].byteOffset, coefficients.byteOffset, degree);
    };
  }
  const inner = byDegree.map((group) => compile(kernel, group, nodes, scratch));
  return (out, states) => {
    inner[degree](out, states);
    for (let k = degree - 1; k >= 0; k--) {
      inner[k](scratch[state], states);
      nestColumn(out.byteOffset, states[state].byteOffset, nodes[state][k], scratch[state].byteOffset);
    }
  };
}
