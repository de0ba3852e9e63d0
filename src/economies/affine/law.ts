import { NoSolution } from '../../errors.js';
import { cholesky } from '../../numerics/cholesky.js';
import { gammaCdf, gammaQuantile } from '../../numerics/gamma.js';
import { gaussHermite, gaussLaguerre } from '../../numerics/gauss-rules.js';
import { type Matrix, squareMatrix } from '../../numerics/linear.js';
import { normalCdf, normalQuantile } from '../../numerics/normal.js';
import { gammaRule, normalRule, type Rule } from '../../numerics/quadrature.js';
import { isConstant, type State } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import type { StateVariable, StationaryLaw } from '../economy.js';
import { influences } from './reversion.js';
import { stationaryCovariance } from './stationary.js';

/** The points in each direction of a product rule, by the number of directions. */
const POINTS = new Map([
  [2, 24],
  [3, 12],
]);

/** One state's stationary law. Where `family` is undefined, only its two moments are known. */
export interface Marginal {
  readonly mean: number;
  readonly variance: number;
  readonly nonNegative: boolean;
  readonly family: 'gamma' | 'normal' | undefined;
}

export interface Law {
  readonly marginals: readonly Marginal[];
  readonly covariance: Matrix;
  /**
   * Set where the joint law is known: the Gamma states are independent, and the normal ones are their means plus this
   * matrix times independent normals.
   */
  readonly normalFactor?: Matrix;
}

export function lawOf(dynamics: AffineDynamics, nonNegative: readonly boolean[]): Law {
  const covariance = stationaryCovariance(dynamics);
  const jumps = (i: number): boolean =>
    dynamics.jumps.some(({ outcomes }) => outcomes.some(({ states }) => states[i] !== 0));
  const marginals = influences(dynamics.drift).map((reads, i): Marginal => {
    const moments = { mean: dynamics.mean[i], variance: covariance[i][i], nonNegative: nonNegative[i] };
    const sources = reads.flatMap((read, j) => (read ? [j] : []));
    if (moments.variance === 0) return { ...moments, family: 'normal' };
    if (sources.some(jumps)) return { ...moments, family: undefined };
    if (sources.every((j) => isConstant(dynamics.covariance[j][j]))) return { ...moments, family: 'normal' };
    return { ...moments, family: nonNegative[i] && sources.length === 1 ? 'gamma' : undefined };
  });
  if (marginals.some(({ family }) => !family)) return { marginals, covariance };
  const normalPart = squareMatrix(marginals.length, (i, j) =>
    marginals[i].family === 'normal' && marginals[j].family === 'normal' ? covariance[i][j] : 0,
  );
  return { marginals, covariance, normalFactor: cholesky(normalPart) };
}

export function gammaOf({ mean, variance }: Marginal): { shape: number; scale: number } {
  return { shape: (mean * mean) / variance, scale: variance / mean };
}

/** Leaves `tail` on each side. Exact for a known family; otherwise that of the family with the same two moments. */
export function centralRange(marginal: Marginal, tail: number): readonly [number, number] {
  const { mean, variance, nonNegative } = marginal;
  if (variance === 0 || !nonNegative) {
    const reach = -normalQuantile(tail) * Math.sqrt(variance);
    return [mean - reach, mean + reach];
  }
  const { shape, scale } = gammaOf(marginal);
  const quantile = (share: number): number => scale * gammaQuantile(shape, share);
  return [quantile(tail), Math.max(quantile(1 - tail), mean)];
}

export function stateVariable(name: string, marginal: Marginal): StateVariable {
  const { mean, variance, nonNegative, family } = marginal;
  const variable: StateVariable = {
    name,
    typical: mean,
    bounds: [nonNegative ? 0 : -Infinity, Infinity],
    range: centralRange(marginal, 0.005),
  };
  if (!family || variance === 0) return variable;
  if (family === 'normal') return { ...variable, cdf: (value) => normalCdf((value - mean) / Math.sqrt(variance)) };
  const { shape, scale } = gammaOf(marginal);
  return { ...variable, cdf: (value) => gammaCdf(shape, value / scale) };
}

/** The product of a rule for each independent source of variation. */
export function stationaryLaw({ marginals, normalFactor }: Law): StationaryLaw {
  if (!normalFactor)
    throw new NoSolution('the stationary law of these states is not known; simulate gives the average');
  const sources = marginals.flatMap(({ family }, i) => (family === 'gamma' || normalFactor[i][i] > 0 ? [i] : []));
  const size = POINTS.get(sources.length);
  if (sources.length > 1 && !size) {
    throw new NoSolution(`quadrature over ${sources.length} states is too dear; simulate gives the average`);
  }
  let points: State[] = [marginals.map(({ family, mean }) => (family === 'gamma' ? 0 : mean))];
  let weights = [1];
  for (const source of sources) {
    const { shape, scale } = gammaOf(marginals[source]);
    let rule: Rule;
    let direction: State;
    if (marginals[source].family === 'gamma') {
      rule = size ? gaussLaguerre(size, shape) : gammaRule(shape);
      direction = marginals.map((_, i) => (i === source ? scale : 0));
    } else {
      rule = size ? gaussHermite(size) : normalRule();
      direction = normalFactor.map((row) => row[source]);
    }
    points = points.flatMap((point) => rule.nodes.map((node) => point.map((x, i) => x + node * direction[i])));
    weights = weights.flatMap((weight) => rule.weights.map((own) => weight * own));
  }
  return { points, weights };
}
