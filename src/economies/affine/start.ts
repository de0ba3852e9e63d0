import { InputError } from '../../errors.js';
import { gammaAt } from '../../kernel/gamma.js';
import type { Column, Kernel } from '../../kernel/kernel.js';
import { apply, dot, exponential, type Matrix, squareMatrix } from '../../numerics/linear.js';
import { sum } from '../../numerics/stable.js';
import { affineAt, type State } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import { movesStates } from '../dynamics.js';
import { type Stride, strideOf } from './diffusion.js';
import { gammaOf, type Law } from './law.js';
import { type Measure, measureOf, survivalSlopes } from './measure.js';
import { fastestRate, meanDrift, slowestRate } from './reversion.js';

/** The share of each state's stationary variance that a burn-in from the mean may still lack. */
const MISSING_VARIANCE = 3e-5;
/** The last strides are this share of the fastest state's time to revert. */
const FINEST = 0.03;
/** An early error survives only in slow states, so a stride may be this share of the time left until the sample. */
const GRADE = 0.05;
/** The most steps of its own that the burn-in's jumps may cost a path. */
const MOST_WORK = 1e6;

/** Draws the states from a known joint law weighted by exp(slope · x), which changes only a Gamma law's scale. */
export function drawExactly(kernel: Kernel, law: Law, factor: Matrix, slope: State, states: readonly Column[]): void {
  law.marginals.forEach((marginal, source) => {
    states[source].fill(marginal.mean);
    if (marginal.family !== 'gamma') return;
    const { shape, scale } = gammaOf(marginal);
    const tilted = 1 / (1 / scale - slope[source]);
    for (let lane = 0; lane < kernel.size; lane++) states[source][lane] = tilted * gammaAt(kernel, lane, shape);
  });
  for (let source = 0; source < states.length; source++) {
    if (factor[source][source] === 0) continue;
    for (let lane = 0; lane < kernel.size; lane++) {
      const normal = kernel.normalAt(lane);
      for (let i = source; i < states.length; i++) states[i][lane] += factor[i][source] * normal;
    }
  }
}

/** After a time t from the mean, the covariance falls short of the stationary V by exp(Kt) V exp(Kt)'. */
function burnInYears(dynamics: AffineDynamics, { covariance }: Law): number {
  const drift = meanDrift(dynamics);
  const slopes = squareMatrix(drift.length, (i, j) => drift[i][j + 1]);
  const forgotten = (row: Float64Array, i: number): boolean =>
    covariance[i][i] === 0 || dot(row, apply(covariance, row)) <= MISSING_VARIANCE * covariance[i][i];
  let years = 0.5 / slowestRate(dynamics);
  while (!exponential(slopes, years).every(forgotten)) years *= 1.1;
  return years;
}

/**
 * The strides that carry paths from the stationary mean into the stationary law weighted by exp(slope · x). They
 * shrink as the sample nears, so their number grows only with the log of the fastest reversion over the slowest.
 */
export function burnIn(dynamics: AffineDynamics, law: Law, slope: State): { stride: Stride; measure: Measure }[] {
  const years = burnInYears(dynamics, law);
  const fastest = fastestRate(dynamics);
  const jumps =
    years * sum(dynamics.jumps.filter(movesStates).map(({ intensity }) => affineAt(intensity, dynamics.mean)));
  if (jumps * (1 + (fastest * GRADE * years) / 2) > MOST_WORK) {
    throw new InputError(
      `need ${Math.round(years)} years and ${Math.round(jumps)} jumps a path to reach their stationary law, ` +
        'which is too slow to simulate. Make the slowest state revert faster.',
      'economy.states',
    );
  }
  const slopeAt = survivalSlopes(dynamics, () => true, slope);
  const strides = [];
  for (let before = 0; before < years; ) {
    const dt = Math.max(FINEST / fastest, GRADE * before);
    const twist = { growth: 0, states: slopeAt(before + dt / 2) };
    strides.push({ stride: strideOf(dynamics, dt), measure: measureOf(dynamics, twist, movesStates) });
    before += dt;
  }
  return strides.reverse();
}
