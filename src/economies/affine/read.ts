import { InputError } from '../../errors.js';
import { type Affine, constantAffine } from '../../state.js';
import { readAffine } from '../affine-field.js';
import type { AffineDynamics, JumpType } from '../dynamics.js';
import type { Economy } from '../economy.js';
import type { AffineParameters } from './parameters.js';

const MOST_STATES = 8;

/** Series, dataset columns and results at a state, all of which share a namespace with the states. */
const TAKEN_NAMES = [
  ...['constant', 'path', 'year', 'consumptionGrowth', 'dividendGrowth', 'billReturn', 'equityReturn', 'excessReturn'],
  ...['priceDividend', 'sdf', 'disasters', 'sharpeRatio', 'riskFreeRate', 'billRate', 'wealthConsumption'],
  ...['consolPrice', 'equityPremium', 'equityVolatility', 'longYield'],
];

/** The scenario's parameters as coefficients, in the order of `names`. */
export interface Coefficients extends Omit<AffineDynamics, 'mean'> {
  readonly names: readonly string[];
  readonly growth: Economy['growth'];
}

export function readCoefficients(given: AffineParameters): Coefficients {
  const names = readNames(given);
  return {
    names,
    drift: names.map((name) => readAffine(given.states[name].drift, names, `economy.states.${name}.drift`)),
    covariance: readCovariance(given, names),
    growth: {
      drift: readAffine(given.drift, names, 'economy.drift'),
      variance: readAffine(given.variance, names, 'economy.variance'),
    },
    jumps: given.jumps.map((jump, index) => readJump(jump, index, names)),
  };
}

function readNames({ states }: AffineParameters): string[] {
  const names = Object.keys(states);
  if (names.length > MOST_STATES) {
    throw new InputError(`has ${names.length} states, and the limit is ${MOST_STATES}. Remove some.`, 'economy.states');
  }
  for (const name of names) {
    if (name.trim() === '') throw new InputError('has a state with no name. Name it.', 'economy.states');
    if (TAKEN_NAMES.includes(name)) {
      const owner = name === 'constant' ? 'the constant of an affine function' : 'a series, a column or a result';
      throw new InputError(`is already the name of ${owner}. Rename the state.`, `economy.states.${name}`);
    }
  }
  return names;
}

function stateIndex(name: string, names: readonly string[], field: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const cure = names.length > 0 ? `Use ${names.join(', ')}.` : 'Add it under economy.states.';
  throw new InputError(`${name} is not a state. ${cure}`, field);
}

function readCovariance({ states, covariances }: AffineParameters, names: readonly string[]): Affine[][] {
  const zero = constantAffine(0, names.length);
  const matrix = names.map((name, i) =>
    names.map((_, j) => (i === j ? readAffine(states[name].variance, names, `economy.states.${name}.variance`) : zero)),
  );
  covariances.forEach(({ between, value }, index) => {
    const field = `economy.covariances.${index}`;
    const [i, j] = between.map((name) => stateIndex(name, names, `${field}.between`));
    if (i === j) {
      throw new InputError(`names one state twice. Use economy.states.${names[i]}.variance.`, `${field}.between`);
    }
    if (matrix[i][j] !== zero) throw new InputError('repeats an earlier pair. List each once.', `${field}.between`);
    matrix[i][j] = readAffine(value, names, `${field}.value`);
    matrix[j][i] = matrix[i][j];
  });
  return matrix;
}

function readJump(given: AffineParameters['jumps'][number], index: number, names: readonly string[]): JumpType {
  const field = `economy.jumps.${index}`;
  if (!given.disaster && (given.name === 'disaster' || given.name === 'default')) {
    throw new InputError('is already the name of another event. Rename the jump.', `${field}.name`);
  }
  const total = given.outcomes.reduce((sum, { weight }) => sum + weight, 0);
  if (!(total > 0 && Number.isFinite(total))) {
    throw new InputError('must have weights with a positive, finite sum. Give one a weight of 1.', `${field}.outcomes`);
  }
  const outcomes = given.outcomes.map(({ weight, consumption, dividend, states }, k) => {
    const moves = names.map(() => 0);
    for (const [name, move] of Object.entries(states)) {
      moves[stateIndex(name, names, `${field}.outcomes.${k}.states.${name}`)] = move;
    }
    return { probability: weight / total, consumption, dividend, states: moves };
  });
  return {
    name: given.name ?? (given.disaster ? 'disaster' : `jump-${index + 1}`),
    disaster: given.disaster,
    intensity: readAffine(given.intensity, names, `${field}.intensity`),
    outcomes: outcomes.filter(({ probability }) => probability > 0),
  };
}
