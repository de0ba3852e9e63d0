import { multiply, spectralAbscissa, squareMatrix } from '../../numerics/linear.js';
import { type Affine, combineAffine } from '../../state.js';
import type { AffineDynamics, JumpOutcome, JumpType } from '../dynamics.js';

type Motion = Pick<AffineDynamics, 'drift' | 'jumps'>;

export function expectation({ outcomes }: JumpType, f: (outcome: JumpOutcome) => number): number {
  return outcomes.reduce((total, outcome) => total + outcome.probability * f(outcome), 0);
}

/** The states' expected change a year, jumps included. */
export function meanDrift({ drift, jumps }: Motion): Affine[] {
  return drift.map((own, i) =>
    combineAffine([1, own], ...jumps.map((jump) => [expectation(jump, (z) => z.states[i]), jump.intensity] as const)),
  );
}

/** Entry (i, j) says whether i is j, or the drift of state i reads state j, directly or through others. */
export function influences(drift: readonly Affine[]): boolean[][] {
  let reach = squareMatrix(drift.length, (i, j) => Number(i === j || drift[i][j + 1] !== 0));
  for (let span = 1; span < drift.length; span *= 2) reach = multiply(reach, reach);
  return reach.map((row) => Array.from(row, (routes) => routes > 0));
}

/** The groups of states whose drifts all read each other. Each group has eigenvalues of its own. */
export function feedbackGroups(drift: readonly Affine[]): number[][] {
  const reads = influences(drift);
  const states = drift.map((_, i) => i);
  return states.map((i) => states.filter((j) => reads[i][j] && reads[j][i])).filter(([first], i) => first === i);
}

/** The rate at which the mean of a group of states grows in the long run. */
export function growthRate(drift: readonly Affine[], group: readonly number[]): number {
  return spectralAbscissa(squareMatrix(group.length, (a, b) => drift[group[a]][group[b] + 1]));
}

/** The rate at which the slowest combination of the states forgets its start. Infinite with no states. */
export function slowestRate(motion: Motion): number {
  const drift = meanDrift(motion);
  return Math.min(...feedbackGroups(drift).map((group) => -growthRate(drift, group)));
}

/** A bound on how fast any combination of the states reverts or turns, whatever their units. */
export function fastestRate(motion: Motion): number {
  const rates = [motion.drift, meanDrift(motion)].flatMap((drift) => {
    const magnitudes = drift.map((row) => row.map(Math.abs));
    return feedbackGroups(drift).map((group) => growthRate(magnitudes, group));
  });
  return Math.max(0, ...rates);
}
