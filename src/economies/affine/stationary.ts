import { InputError } from '../../errors.js';
import { type Affine, affineAt, combineAffine, type State } from '../../state.js';
import type { JumpOutcome, JumpType } from '../dynamics.js';
import { exponential, growthRate, product, type Square, square } from './matrix.js';
import type { Coefficients } from './read.js';

/** A state that reverts more slowly than this, a half-life of 70 million years, counts as a random walk. */
const LEAST_REVERSION = 1e-8;

/** The first two moments of the states' stationary law, jumps included. */
export interface LongRun {
  readonly mean: State;
  readonly covariance: Square;
  /** The rate at which the slowest combination of the states forgets its start. */
  readonly reversion: number;
}

export function expectation({ outcomes }: JumpType, f: (outcome: JumpOutcome) => number): number {
  return outcomes.reduce((total, outcome) => total + outcome.probability * f(outcome), 0);
}

/** Throws InputError, naming the state, where there is no stationary law. */
export function longRun(model: Coefficients): LongRun {
  const { names, jumps } = model;
  const drift = model.drift.map((own, i) =>
    combineAffine([1, own], ...jumps.map((jump) => [expectation(jump, (z) => z.states[i]), jump.intensity] as const)),
  );
  const reversion = Math.min(...feedbackGroups(drift).map((group) => checkReverts(model, drift, group)));
  if (names.length === 0) return { mean: [], covariance: [], reversion };

  const forever = 100 / reversion;
  const mean = exponential([drift[0].map(() => 0), ...drift], forever)
    .slice(1)
    .map((row) => row[0]);
  const shocks = square(names.length, (i, j) =>
    jumps.reduce(
      (total, jump) => total + affineAt(jump.intensity, mean) * expectation(jump, (z) => z.states[i] * z.states[j]),
      affineAt(model.covariance[i][j], mean),
    ),
  );
  return { mean, covariance: shocks, reversion };
}

/** The groups of states whose drifts all read each other, directly or not. Each has its own eigenvalues. */
function feedbackGroups(drift: readonly Affine[]): number[][] {
  let reach = square(drift.length, (i, j) => Number(i === j || drift[i][j + 1] !== 0));
  for (let span = 1; span < drift.length; span *= 2) reach = product(reach, reach);
  const states = drift.map((_, i) => i);
  return states.map((i) => states.filter((j) => reach[i][j] * reach[j][i] > 0)).filter(([first], i) => first === i);
}

function checkReverts({ names, drift: betweenJumps }: Coefficients, drift: readonly Affine[], group: number[]): number {
  const rateOf = (rows: readonly Affine[]): number =>
    growthRate(square(group.length, (a, b) => rows[group[a]][group[b] + 1]));
  const rate = rateOf(drift);
  if (rate <= -LEAST_REVERSION) return -rate;
  const members = group.map((i) => names[i]);
  const subject = group.length > 1 ? `${members.join(' and ')}, which feed each other,` : members[0];
  const fault =
    rate < LEAST_REVERSION
      ? 'without mean reversion'
      : `explosive, with a mean that grows at the rate ${Number(rate.toPrecision(3))} a year`;
  const byJumps = rateOf(betweenJumps) <= -LEAST_REVERSION;
  throw new InputError(
    `leaves ${subject} ${fault}${byJumps ? ' once jumps are counted' : ''}, so there is no stationary law. ` +
      `Make the coefficient on ${members[0]} more negative${byJumps ? ', or the jumps in it smaller' : ''}.`,
    `economy.states.${members[0]}.drift`,
  );
}
