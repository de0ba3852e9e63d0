import { type Chain, transitionMatrix } from '../../../economies/chain/economy.js';
import { stateClasses } from '../../../economies/chain/stationary.js';
import { finiteLogMoment } from '../../../economies/yearly/disasters.js';
import { NoSolution } from '../../../errors.js';
import { largestMagnitude, type Matrix } from '../../../numerics/linear.js';
import { expm1Over, log1pOver } from '../../../numerics/stable.js';
import { noUtility } from '../no-utility.js';
import { type Certainty, type CertaintyEquivalent, certaintyEquivalent } from './certainty-equivalent.js';
import type { ChainDiscount } from './discount.js';
import { type Bounds, growthRate, type Linearised } from './growth-rate.js';
import { geometricSum } from './series.js';

/** Epstein-Zin preferences are the case with no disappointment aversion. */
export interface DisappointmentPreferences {
  readonly timePreference: number;
  readonly riskAversion: number;
  readonly eis: number;
  readonly disappointmentAversion: number;
  readonly disappointmentThreshold: number;
}

interface Problem {
  readonly chain: Chain;
  readonly matrix: Matrix;
  readonly certainty: Certainty;
  readonly timePreference: number;
  /** a = 1 − riskAversion. */
  readonly power: number;
  /** b = 1 − 1/eis. */
  readonly curvature: number;
}

interface Utility {
  /** The log of utility over consumption in each state, up to a constant. */
  readonly logUtility: Float64Array;
  readonly equivalents: readonly CertaintyEquivalent[];
}

const MOST_STEPS = 200;

/** Certainty equivalents within one class of states. Whatever lies outside it gets no weight. */
function withinClass(
  { chain, matrix, certainty, power }: Problem,
  states: readonly number[],
  h: Float64Array,
): Linearised {
  const logUtility = new Float64Array(matrix.length).fill(power && -1e4 / power);
  for (const [k, i] of states.entries()) logUtility[i] = h[k];
  const found = states.map((i) => certainty(chain.rows[i], matrix[i], logUtility));
  return {
    value: Float64Array.from(found, ({ value }) => value),
    slopes: found.map(({ slopes }) => Float64Array.from(states, (j) => slopes[j])),
  };
}

/**
 * Utility is finite if and only if β G^b < 1, where G is long-run risk-adjusted growth, in every class of states where
 * it could diverge. A class that is left in the end counts only if a and b share a sign: otherwise the exit dominates.
 * Returns a log G that meets the condition, and is close to the one that binds.
 */
function bindingGrowth(problem: Problem): number {
  const { timePreference, power, curvature, matrix } = problem;
  if (curvature === 0) return 0;
  const logRatio = (logGrowth: number): number => curvature * logGrowth - timePreference;
  const decided = ([low, high]: Bounds): boolean =>
    Math.abs(curvature) * (high - low) < 0.01 * Math.abs(logRatio((low + high) / 2));
  const rates = stateClasses(matrix)
    .filter(({ closed }) => closed || power * curvature > 0)
    .flatMap(({ states }) => growthRate(states.length, (h) => withinClass(problem, states, h), decided));
  return curvature > 0 ? Math.max(...rates) : Math.min(...rates);
}

/**
 * Newton's method on φ^b = 1 − k + k (μ/G)^b, with k = β G^b. That is the usual recursion with utility rescaled to be
 * near 1, so it also serves a discount factor of 1 or more. No step is taken that does not shrink the residual.
 */
function solveUtility(
  { chain, matrix, certainty, curvature: b }: Problem,
  logGrowth: number,
  logRatio: number,
): Utility {
  const k = Math.exp(logRatio);
  const aggregate = (x: number): number => {
    if (Math.abs(b * x) < 0.5) return log1pOver(b, k * expm1Over(b, x));
    const [present, future] = [Math.log(-Math.expm1(logRatio)), logRatio + b * x];
    return (Math.max(present, future) + Math.log1p(Math.exp(-Math.abs(present - future)))) / b;
  };
  const at = (logUtility: Float64Array) => {
    const equivalents = chain.rows.map((row, i) => certainty(row, matrix[i], logUtility));
    const updated = Float64Array.from(equivalents, ({ value }) => aggregate(value - logGrowth));
    const gaps = updated.map((x, i) => x - logUtility[i]);
    return { logUtility, equivalents, updated, gaps, error: largestMagnitude(gaps) };
  };

  let point = at(new Float64Array(matrix.length));
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { logUtility, equivalents, updated, gaps, error } = point;
    const scale = 1 + largestMagnitude(logUtility);
    if (error <= 2e-16 * scale) return point;
    const jacobian = equivalents.map(({ value, slopes }, i) => {
      const share = Math.min(Math.exp(logRatio + b * (value - logGrowth - updated[i])), 1 - 1e-14);
      return slopes.map((slope) => share * slope);
    });
    const direction = geometricSum(jacobian, gaps) ?? gaps;
    // Far out, the residual flattens, and a longer step could land there.
    let length = Math.min(1, 4 / Math.abs(b * largestMagnitude(direction)));
    const shortest = error < 1e-12 * scale ? length : 1e-6 * length;
    do {
      point = at(logUtility.map((x, i) => x + length * direction[i]));
      length /= 2;
    } while (!(point.error < error * (1 - length / 2)) && length >= shortest);
    if (point.error < error * (1 - length / 2)) continue;
    if (error < 1e-12 * scale) return { logUtility, equivalents };
    point = at(updated);
  }
  throw new NoSolution(`utility could not be found to enough digits: its equation is still off by ${point.error}`);
}

/** M = β y^(−1/eis) (v/μ)^(1/eis − riskAversion) (1 + θI) / (1 + θ δ^a E I). Throws NoSolution if there is no utility. */
export function recursiveDiscount(preferences: DisappointmentPreferences, chain: Chain): ChainDiscount {
  const { timePreference, riskAversion, eis, disappointmentAversion: weight } = preferences;
  const [power, curvature] = [1 - riskAversion, 1 - 1 / eis];
  finiteLogMoment(chain.disasters.sizes, power, 'the cost of risk');
  const logThreshold = Math.log(preferences.disappointmentThreshold);
  const certainty = certaintyEquivalent(chain, { power, weight, logThreshold });
  const problem = { chain, matrix: transitionMatrix(chain.rows), certainty, timePreference, power, curvature };

  const logGrowth = bindingGrowth(problem);
  const logRatio = curvature * logGrowth - timePreference;
  if (!(logRatio < 0)) throw noUtility(logRatio, eis);

  const { logUtility, equivalents } = solveUtility(problem, logGrowth, logRatio);
  const spread = 1 / eis - riskAversion;
  const threshold = Float64Array.from(equivalents, (found) => found.threshold);
  return {
    from: Float64Array.from(
      equivalents,
      (found) => -timePreference - spread * found.value - Math.log(found.denominator),
    ),
    to: logUtility.map((x) => spread * x),
    aversion: riskAversion,
    disappointments: weight > 0 ? { weight, logUtility, threshold } : undefined,
  };
}
