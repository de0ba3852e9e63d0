import { addScaled } from '../../numerics/linear.js';
import { type Field, integrate } from '../../numerics/ode.js';
import type { Affine, State } from '../../state.js';

interface Outcome {
  readonly probability: number;
  readonly moves: readonly number[];
}

/** An affine jump-diffusion whose first `states` coordinates are states. The rest add up what the states drive. */
export interface Process {
  readonly states: number;
  readonly drift: readonly Affine[];
  readonly covariance: readonly (readonly Affine[])[];
  readonly jumps: readonly {
    readonly intensity: Affine;
    /** A jump with no outcomes ends the path. */
    readonly outcomes: readonly Outcome[];
  }[];
}

/** A cumulant generating function and its first two derivatives at one argument, each affine in the start. */
export interface Cumulants {
  readonly value: Affine;
  readonly mean: readonly Affine[];
  readonly covariance: readonly (readonly Affine[])[];
}

const TOLERANCE = 1e-11;

/**
 * log E[exp(z·X) on the paths that last | x] after `time`, at z = `argument` for the states and 0 for the sums.
 * It solves the Riccati equations of Duffie, Pan and Singleton (2000).
 */
export function logTransform(process: Process, argument: State, time: number): Affine {
  const { states } = process;
  const exponentAt = exponent(process);
  const z = new Float64Array(states);
  const field: Field = (y, slope) => {
    for (let p = 0; p < states; p++) z[p] = y[p + 1];
    const jets = exponentAt(z);
    for (let k = 0; k <= states; k++) slope[k] = jets[k][0];
  };
  return [...integrate(field, { time: 0, y: Float64Array.of(0, ...argument) }, time, TOLERANCE).y];
}

/** `logTransform` with its first two derivatives in z, from the same equations differentiated twice. */
export function cumulants(process: Process, argument: State, time: number): Cumulants {
  const { states, drift } = process;
  const d = drift.length;
  // A jet is a value, d first derivatives and d² second ones. Jet 0 is the constant's, and jet p + 1 coordinate p's.
  const width = 1 + d + d * d;
  const start = new Float64Array((d + 1) * width);
  for (let p = 0; p < d; p++) {
    start[(p + 1) * width] = argument[p] ?? 0;
    start[(p + 1) * width + 1 + p] = 1;
  }
  const exponentAt = exponent(process);
  const z = new Float64Array(states);
  const field: Field = (jets, slope) => {
    for (let p = 0; p < states; p++) z[p] = jets[(p + 1) * width];
    const outer = exponentAt(z);
    slope.fill(0);
    for (let k = 0; k <= states; k++) addChainRule(slope, k * width, outer[k], jets, d);
  };
  const { y } = integrate(field, { time: 0, y: start }, time, TOLERANCE);
  const entry = (at: number): Affine => Array.from({ length: states + 1 }, (_, k) => y[k * width + at]);
  return {
    value: entry(0),
    mean: drift.map((_, a) => entry(1 + a)),
    covariance: drift.map((_, a) => drift.map((_, b) => entry(1 + d + a * d + b))),
  };
}

/** The jet in z of drift·z + z'(covariance)z/2 + Σ intensity × (E exp(z·move) − 1), for the constant and each state. */
function exponent({ states, drift, covariance, jumps }: Process): (z: Float64Array) => Float64Array[] {
  const d = drift.length;
  const terms = Array.from({ length: states + 1 }, (_, k) => k);
  const atZero = terms.map((k) => Float64Array.of(0, ...[...drift, ...covariance.flat()].map((f) => f[k])));
  const result = atZero.map((jet) => jet.slice());
  const jumpJets = jumps.map(({ outcomes }) => fillJumpJet(result[0].slice(), outcomes, new Float64Array(0), d));
  const moving = jumps.map(({ outcomes }) => outcomes.some(({ moves }) => moves.slice(0, states).some(Boolean)));
  return (z) => {
    for (let j = 0; j < jumps.length; j++) if (moving[j]) fillJumpJet(jumpJets[j], jumps[j].outcomes, z, d);
    for (let k = 0; k <= states; k++) {
      const jet = result[k];
      jet.set(atZero[k]);
      for (let p = 0; p < states; p++) {
        let spread = 0;
        for (let q = 0; q < states; q++) spread += jet[1 + d + p * d + q] * z[q];
        jet[0] += z[p] * (jet[1 + p] + spread / 2);
        jet[1 + p] += spread;
      }
      for (let j = 0; j < jumps.length; j++) {
        if (jumps[j].intensity[k] !== 0) addScaled(jet, jumps[j].intensity[k], jumpJets[j]);
      }
    }
    return result;
  };
}

/** The jet of E exp(z·move) − 1. */
function fillJumpJet(jet: Float64Array, outcomes: readonly Outcome[], z: Float64Array, d: number): Float64Array {
  jet.fill(0);
  if (outcomes.length === 0) jet[0] = -1;
  for (const { probability, moves } of outcomes) {
    let log = 0;
    for (let p = 0; p < z.length; p++) log += z[p] * moves[p];
    const excess = Math.expm1(log);
    const weight = probability * (1 + excess);
    jet[0] += probability * excess;
    for (let p = 0; p < d; p++) {
      jet[1 + p] += weight * moves[p];
      for (let q = 0; q < d; q++) jet[1 + d + p * d + q] += weight * moves[p] * moves[q];
    }
  }
  return jet;
}

/** Adds, from `out[to]` on, the jet of a function of the d coordinates, given its own jet and theirs. */
function addChainRule(out: Float64Array, to: number, outer: Float64Array, jets: Float64Array, d: number): void {
  const width = outer.length;
  out[to] += outer[0];
  for (let p = 0; p < d; p++) {
    const inner = (p + 1) * width;
    if (outer[1 + p] !== 0) for (let at = 1; at < width; at++) out[to + at] += outer[1 + p] * jets[inner + at];
    for (let q = 0; q < d; q++) {
      const curvature = outer[1 + d + p * d + q];
      if (curvature === 0) continue;
      for (let a = 0; a < d; a++) {
        const weight = curvature * jets[inner + 1 + a];
        for (let b = 0; b < d; b++) out[to + 1 + d + a * d + b] += weight * jets[(q + 1) * width + 1 + b];
      }
    }
  }
}
