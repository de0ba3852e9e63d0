import { InputError } from '../../errors.js';
import { type Matrix, solveLinear, squareMatrix } from '../../numerics/linear.js';
import { affineAt, type State } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import type { Coefficients } from './read.js';
import { expectation, feedbackGroups, growthRate, influences, meanDrift } from './reversion.js';

/** A state that reverts more slowly than this, a half-life of 70 million years, counts as a random walk. */
const LEAST_REVERSION = 1e-8;

/** Throws InputError, naming the state, where there is no stationary law. */
export function checkStationary(model: Coefficients): void {
  const drift = meanDrift(model);
  for (const group of feedbackGroups(drift)) {
    const rate = growthRate(drift, group);
    if (rate <= -LEAST_REVERSION) continue;
    const members = group.map((i) => model.names[i]);
    const subject = group.length > 1 ? `${members.join(' and ')}, which feed each other,` : members[0];
    const fault =
      rate < LEAST_REVERSION
        ? 'without mean reversion'
        : `explosive, with a mean that grows at the rate ${Number(rate.toPrecision(3))} a year`;
    const byJumps = growthRate(model.drift, group) <= -LEAST_REVERSION;
    throw new InputError(
      `leaves ${subject} ${fault}${byJumps ? ' once jumps are counted' : ''}, so there is no stationary law. ` +
        `Make the coefficient on ${members[0]} more negative${byJumps ? ', or the jumps in it smaller' : ''}.`,
      `economy.states.${members[0]}.drift`,
    );
  }
}

/** Where the drift vanishes, jumps included. A state that no constant feeds gets exactly zero. */
export function stationaryMean(model: Coefficients): State {
  const drift = meanDrift(model);
  const mean = solveLinear(
    squareMatrix(drift.length, (i, j) => -drift[i][j + 1]),
    drift.map(([constant]) => constant),
  );
  return influences(drift).map((reads, i) => (drift.some(([constant], j) => reads[j] && constant !== 0) ? mean[i] : 0));
}

/** Solves Lyapunov's equation KV + VK' + Q = 0, where K and Q are the drift and the covariance with jumps included. */
export function stationaryCovariance(dynamics: AffineDynamics): Matrix {
  const { covariance, jumps, mean } = dynamics;
  const drift = meanDrift(dynamics);
  const n = drift.length;
  const pairs = drift.flatMap((_, i) => drift.map((_, j) => [i, j]));
  const shocks = pairs.map(([i, j]) =>
    jumps.reduce(
      (total, jump) => total + affineAt(jump.intensity, mean) * expectation(jump, (z) => z.states[i] * z.states[j]),
      affineAt(covariance[i][j], mean),
    ),
  );
  const system = squareMatrix(n * n, (row, column) => {
    const [[i, j], [k, l]] = [pairs[row], pairs[column]];
    return -(j === l ? drift[i][k + 1] : 0) - (i === k ? drift[j][l + 1] : 0);
  });
  const solution = solveLinear(system, shocks);
  // Rounding must not give a variance, of either sign, to a state that no shock reaches.
  const random = influences(drift).map((reads) => reads.some((read, j) => read && shocks[j * n + j] > 0));
  return squareMatrix(n, (i, j) => (random[i] && random[j] ? solution[i * n + j] : 0));
}
