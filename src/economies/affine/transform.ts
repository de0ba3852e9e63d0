import { integrate } from '../../numerics/ode.js';
import type { Affine, State } from '../../state.js';

/** An affine jump-diffusion whose first `states` coordinates are states. The rest add up what the states drive. */
export interface Process {
  readonly states: number;
  readonly drift: readonly Affine[];
  readonly covariance: readonly (readonly Affine[])[];
  readonly jumps: readonly {
    readonly intensity: Affine;
    /** A jump with no outcomes ends the path. */
    readonly outcomes: readonly { readonly probability: number; readonly moves: readonly number[] }[];
  }[];
}

/** A cumulant generating function and its first two derivatives at one argument, each affine in the start. */
export interface Cumulants {
  readonly value: Affine;
  readonly mean: readonly Affine[];
  readonly covariance: readonly (readonly Affine[])[];
}

/**
 * log E[exp(z·X) on the paths that last | x] after `time`, at z = `argument` for the states and 0 for the sums.
 * It solves the Riccati equations of Duffie, Pan and Singleton (2000), differentiated twice in z.
 */
export function transform(process: Process, argument: State, time: number): Cumulants {
  const d = process.drift.length;
  const terms = process.states + 1;
  // A jet is a value, d first derivatives and d² second ones. Jet 0 is the constant's, and jet p + 1 coordinate p's.
  const width = 1 + d + d * d;
  const start = new Float64Array((d + 1) * width);
  for (let p = 0; p < d; p++) {
    start[(p + 1) * width] = argument[p] ?? 0;
    start[(p + 1) * width + 1 + p] = 1;
  }
  const exponentAt = exponent(process, width);
  const scratch = new Float64Array(d);
  const { y } = integrate(
    (jets, slope) => {
      const outer = exponentAt(Array.from({ length: terms - 1 }, (_, p) => jets[(p + 1) * width]));
      for (let k = 0; k < terms; k++) chainRule(slope.subarray(k * width, (k + 1) * width), outer[k], jets, scratch);
    },
    { time: 0, y: start },
    time,
    1e-11,
  );
  const entry = (at: number): Affine => Array.from({ length: terms }, (_, k) => y[k * width + at]);
  return {
    value: entry(0),
    mean: process.drift.map((_, a) => entry(1 + a)),
    covariance: process.drift.map((_, a) => process.drift.map((_, b) => entry(1 + d + a * d + b))),
  };
}

/** The jet in z of drift·z + z'(covariance)z/2 + Σ intensity × (E exp(z·move) − 1), for the constant and each state. */
function exponent({ states, drift, covariance, jumps }: Process, width: number): (z: State) => Float64Array[] {
  const d = drift.length;
  const result = Array.from({ length: states + 1 }, () => new Float64Array(width));
  const fixed = jumps.map(({ outcomes }) =>
    outcomes.every(({ moves }) => moves.every((move, p) => p >= states || move === 0))
      ? jumpJet(outcomes, [], d)
      : undefined,
  );
  return (z) => {
    const jumpJets = jumps.map(({ outcomes }, j) => fixed[j] ?? jumpJet(outcomes, z, d));
    result.forEach((jet, k) => {
      jet[0] = 0;
      for (let p = 0; p < d; p++) {
        let spread = 0;
        for (let q = 0; q < states; q++) spread += covariance[p][q][k] * z[q];
        if (p < states) jet[0] += z[p] * (drift[p][k] + spread / 2);
        jet[1 + p] = drift[p][k] + spread;
        for (let q = 0; q < d; q++) jet[1 + d + p * d + q] = covariance[p][q][k];
      }
      for (let j = 0; j < jumps.length; j++) {
        for (let at = 0; at < width; at++) jet[at] += jumps[j].intensity[k] * jumpJets[j][at];
      }
    });
    return result;
  };
}

function jumpJet(outcomes: Process['jumps'][number]['outcomes'], z: State, d: number): Float64Array {
  const jet = new Float64Array(1 + d + d * d);
  if (outcomes.length === 0) jet[0] = -1;
  for (const { probability, moves } of outcomes) {
    const excess = Math.expm1(z.reduce((total, value, p) => total + value * moves[p], 0));
    const weight = probability * (1 + excess);
    jet[0] += probability * excess;
    for (let p = 0; p < d; p++) {
      jet[1 + p] += weight * moves[p];
      for (let q = 0; q < d; q++) jet[1 + d + p * d + q] += weight * moves[p] * moves[q];
    }
  }
  return jet;
}

/** The jet of a function of the coordinates, from its own jet and theirs. */
function chainRule(out: Float64Array, outer: Float64Array, jets: Float64Array, scratch: Float64Array): void {
  const d = scratch.length;
  const width = out.length;
  out.fill(0);
  out[0] = outer[0];
  for (let p = 0; p < d; p++) {
    const inner = (p + 1) * width;
    for (let at = 1; at < width; at++) out[at] += outer[1 + p] * jets[inner + at];
    scratch.fill(0);
    for (let q = 0; q < d; q++) {
      for (let b = 0; b < d; b++) scratch[b] += outer[1 + d + p * d + q] * jets[(q + 1) * width + 1 + b];
    }
    for (let a = 0; a < d; a++) {
      for (let b = 0; b < d; b++) out[1 + d + a * d + b] += jets[inner + 1 + a] * scratch[b];
    }
  }
}
