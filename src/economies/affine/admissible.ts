import { InputError } from '../../errors.js';
import { cholesky } from '../../numerics/cholesky.js';
import { squareMatrix } from '../../numerics/linear.js';
import { type Affine, affineAt } from '../../state.js';
import { MAX_INTENSITY } from '../disaster.js';
import type { Marginal } from './law.js';
import type { AffineParameters } from './parameters.js';
import type { Coefficients } from './read.js';

/**
 * Checks that no variance or intensity can turn negative (Duffie and Kan 1996), and says which states stay at or above
 * zero: those that a variance or an intensity reads, and those that their drifts read in turn.
 */
export function checkAdmissible(model: Coefficients, given: AffineParameters): boolean[] {
  const { names } = model;
  const readBy = new Map<number, string>();
  for (const [field, f] of mustBeNonNegative(model)) {
    const negative = f.findIndex((coefficient) => coefficient < 0);
    if (negative >= 0) {
      const term = negative === 0 ? 'constant' : `coefficient on ${names[negative - 1]}`;
      throw new InputError(`can turn negative, since its ${term} is ${f[negative]}. Make that 0 or more.`, field);
    }
    names.forEach((_, k) => {
      if (f[k + 1] > 0 && !readBy.has(k)) readBy.set(k, field);
    });
  }
  // A Map's iterator also visits the entries that the loop adds.
  for (const [i, field] of readBy) {
    checkStaysNonNegative(model, given, i, field);
    names.forEach((_, k) => {
      if (model.drift[i][k + 1] > 0 && !readBy.has(k)) readBy.set(k, `economy.states.${names[i]}.drift`);
    });
  }
  checkCovariances(model, given);
  return names.map((_, i) => readBy.has(i));
}

/** Takes each state at its mean as the jumps see it, E x²/E x, so that a rare and high peak counts too. */
export function checkIntensities({ jumps }: Coefficients, marginals: readonly Marginal[]): void {
  const state = marginals.map(({ mean, variance }) => (mean > 0 ? mean + variance / mean : 0));
  const index = jumps.findIndex(({ intensity }) => affineAt(intensity, state) > MAX_INTENSITY);
  if (index < 0) return;
  throw new InputError(
    `reaches past the limit of ${MAX_INTENSITY} jumps a year. Lower it, or the mean or variance of the states that it reads.`,
    `economy.jumps.${index}.intensity`,
  );
}

function mustBeNonNegative({ names, covariance, growth, jumps }: Coefficients): [field: string, f: Affine][] {
  return [
    ...names.map((name, i): [string, Affine] => [`economy.states.${name}.variance`, covariance[i][i]]),
    ['economy.variance', growth.variance],
    ...jumps.map(({ intensity }, j): [string, Affine] => [`economy.jumps.${j}.intensity`, intensity]),
  ];
}

/** At zero the state must have no variance, a drift that is not negative, and no jump down. */
function checkStaysNonNegative(model: Coefficients, given: AffineParameters, i: number, reader: string): void {
  const name = model.names[i];
  const field = `economy.states.${name}`;
  const stake = `${name} below zero, where ${reader} can turn negative`;
  if (model.covariance[i][i].some((coefficient, k) => k !== i + 1 && coefficient !== 0)) {
    throw new InputError(
      `does not vanish with ${name}, so shocks can carry ${stake}. Make it a multiple of ${name} alone, ` +
        `as in { ${name}: 0.01 }. For a floor above zero, let the state be the excess over the floor.`,
      `${field}.variance`,
    );
  }
  const negative = model.drift[i].findIndex((coefficient, k) => k !== i + 1 && coefficient < 0);
  if (negative >= 0) {
    const term = negative === 0 ? 'constant' : `coefficient on ${model.names[negative - 1]}`;
    throw new InputError(`can push ${stake}. Make its ${term} 0 or more.`, `${field}.drift`);
  }
  given.jumps.forEach(({ outcomes }, j) => {
    const k = outcomes.findIndex(({ weight, states }) => weight > 0 && states[name] < 0);
    if (k >= 0) {
      throw new InputError(`can push ${stake}. Make it 0 or more.`, `economy.jumps.${j}.outcomes.${k}.states.${name}`);
    }
  });
}

/** The matrix is positive semidefinite everywhere if and only if its constant part and each of its slopes are. */
function checkCovariances({ names, covariance }: Coefficients, given: AffineParameters): void {
  ['constant', ...names].forEach((term, k) => {
    const part = squareMatrix(names.length, (i, j) => covariance[i][j][k]);
    const label = k === 0 ? 'constant' : `coefficient on ${term}`;
    given.covariances.forEach(({ between }, index) => {
      const [i, j] = between.map((name) => names.indexOf(name));
      const pair = [i, j];
      if (cholesky(squareMatrix(2, (a, b) => part[pair[a]][pair[b]]))) return;
      const most = Number(Math.sqrt(part[i][i] * part[j][j]).toPrecision(10));
      const cure = most === 0 ? 'must be 0, since one of their variances has none' : `must lie within ±${most}`;
      throw new InputError(
        `gives ${between.join(' and ')} a correlation beyond ±1 in some states. Its ${label} ${cure}.`,
        `economy.covariances.${index}.value`,
      );
    });
    if (!cholesky(part)) {
      throw new InputError(
        `cannot all hold at once: the matrix of each one's ${label} is not positive semidefinite. Move them towards 0.`,
        'economy.covariances',
      );
    }
  });
}
