/**
 * The depth below a peak that is read only at grid dates: u' = max(0, u − w), with w normal of variance 1 (Lindley 1952).
 * Depths are in standard deviations of a step, and integrals over them are Gauss-Legendre sums.
 */
import { NoSolution } from '../../../src/errors.js';
import { solveLinear, squareMatrix } from '../../../src/numerics/linear.js';
import { logNormalCdf, normalCdf, normalDensity } from '../../../src/numerics/normal.js';
import { panels, type Rule } from '../../../src/numerics/quadrature.js';
import { sum } from '../../../src/numerics/stable.js';

const PANEL = 2;
const NODES_PER_PANEL = 8;
/** No step goes further than this from its mean. */
const STEP_REACH = 8;
/** Beyond this depth the stationary density is exponential to rounding. */
const LAYER = 10;
const DEEPEST = 1000;

/** Depth 0 with no weight, where the law has its atom, and then a rule for depths up to `reach`. */
export function depthRule(reach: number): Rule {
  if (!(reach <= DEEPEST)) throw new NoSolution('a step is too small beside the drift for its law to be computed');
  const edges = Array.from({ length: Math.ceil(Math.max(reach, LAYER) / PANEL) + 1 }, (_, i) => i * PANEL);
  const { nodes, weights } = panels(edges, NODES_PER_PANEL);
  return { nodes: [0, ...nodes], weights: [0, ...weights] };
}

/** The stationary chance of each node of a rule, when w has a positive mean `drift`, and the chance of lying beyond. */
export function stationaryChances({ nodes, weights }: Rule, drift: number): { chances: number[]; beyond: number } {
  // With the atom set to 1, solve for the density within the layer, and at its edge, from which it falls at 2 × drift.
  const inside = 1 + (LAYER / PANEL) * NODES_PER_PANEL;
  const points = [...nodes.slice(1, inside), LAYER];
  const arriving = (to: number, j: number): number =>
    j < inside - 1
      ? weights[j + 1] * normalDensity(to - points[j] + drift)
      : Math.exp(2 * drift * (LAYER - to) + logNormalCdf(to - LAYER - drift));
  const density = solveLinear(
    squareMatrix(inside, (i, j) => Number(i === j) - arriving(points[i], j)),
    points.map((point) => normalDensity(point + drift)),
  );
  const tail = (depth: number): number => density[inside - 1] * Math.exp(-2 * drift * (depth - LAYER));
  const masses = nodes.map((node, i) => (i === 0 ? 1 : weights[i] * (i < inside ? density[i - 1] : tail(node))));
  const beyond = tail(sum(weights)) / (2 * drift);
  const total = sum(masses) + beyond;
  return { chances: masses.map((mass) => mass / total), beyond: beyond / total };
}

/** One step from a depth: the nodes that it can reach, and what it gains by setting a new peak. */
interface Move {
  readonly first: number;
  readonly chances: Float64Array;
  /** E[exp(power × rise); a new peak], and the same less the chance of one. */
  readonly toPeak: number;
  readonly gain: number;
}

function gainBefore({ first, chances, toPeak, gain }: Move, later: Float64Array): number {
  let total = gain + toPeak * later[0];
  for (let j = 0; j < chances.length; j++) total += chances[j] * later[first + j];
  return total;
}

/** E exp(power × the peak's rise over `steps` steps) − 1 as a function of the depth, when w has mean `drift`. */
export function peakGain(
  { nodes, weights }: Rule,
  drift: number,
  power: number,
  steps: number,
): (depth: number) => number {
  const moveFrom = (from: number): Move => {
    const isNear = (to: number): boolean => Math.abs(from - drift - to) < STEP_REACH;
    const first = nodes.findIndex(isNear);
    const chances = nodes.filter(isNear).map((to, j) => weights[first + j] * normalDensity(from - drift - to));
    const toPeak = Math.exp(power * (drift - from + power / 2) + logNormalCdf(drift - from + power));
    return { first, chances: Float64Array.from(chances), toPeak, gain: toPeak - normalCdf(drift - from) };
  };
  const moves = nodes.map(moveFrom);
  let gains = new Float64Array(nodes.length);
  for (let step = 1; step < steps; step++) {
    const later = gains;
    gains = later.map((_, i) => gainBefore(moves[i], later));
  }
  return (depth) => gainBefore(moveFrom(depth), gains);
}
