import { gammaRule, type Rule } from '../../numerics/quadrature.js';
import { solutionOf } from '../../numerics/riccati.js';
import type { Sample } from '../../sample.js';
import { type Affine, combineAffine } from '../../state.js';
import type { AffineEconomy } from '../dynamics.js';
import { movesStates } from '../dynamics.js';
import { type Intensity, stationaryGamma } from './parameters.js';

/** An economy's only state, where that is a square-root process which no jump moves. */
export interface SquareRootLaw extends Intensity {
  /** The intensity of all disasters together. */
  readonly disasters: Affine;
}

export function squareRootLaw({ dynamics, states }: AffineEconomy): SquareRootLaw | undefined {
  const { drift, covariance, jumps, mean } = dynamics;
  if (states.length !== 1 || covariance[0][0][0] !== 0 || covariance[0][0][1] < 0 || states[0].bounds[0] < 0) return;
  if (jumps.some(movesStates)) return;
  return {
    mean: mean[0],
    reversion: -drift[0][1],
    variance: covariance[0][0][1],
    disasters: combineAffine([0, [0, 0]], ...jumps.map((jump) => [jump.disaster ? 1 : 0, jump.intensity] as const)),
  };
}

/** The scale of the stationary Gamma law, whose tail falls as exp(−state/scale). */
export function tailScale({ variance, reversion }: Intensity): number {
  return variance / (2 * reversion);
}

/** The stationary law reweighted by exp(tilt × state), which is Gamma again. It needs tilt × scale < 1. */
export function tiltedRule(law: Intensity, tilt: number): Rule {
  const gamma = stationaryGamma(law);
  if (!gamma) return { nodes: [law.mean], weights: [1] };
  const { nodes, weights } = gammaRule(gamma.shape);
  return { nodes: nodes.map((node) => (gamma.scale * node) / (1 - gamma.scale * tilt)), weights };
}

/** log P(no disaster in `years` | state), as an affine function. */
export function logSurvival({ mean, reversion, variance, disasters }: SquareRootLaw, years: number): Affine {
  const [slope, integral] = solutionOf({ variance, drift: -reversion, level: -disasters[1] }, years);
  return [reversion * mean * integral - disasters[0] * years, slope];
}

/**
 * Years of a sample that share one law. A sample without disasters favours a low intensity: each path counts in
 * proportion to its chance of none, before the year, in it and after it. The process is reversible, so the past and
 * the future each weigh exp(slope × state).
 */
export interface Years {
  /** Of the sample's years. */
  readonly share: number;
  /** The slope that the past puts on the state at the year's start. */
  readonly past: number;
  /** The slope that the future puts on the state at its end. */
  readonly future: number;
  /** The tilt of the state's law at the year's end, from all three. */
  readonly tilt: number;
}

export function excludesDisasters(sample: Sample): boolean {
  return sample === 'no-disaster' || sample === 'drop-disaster-years';
}

/** Dropping the years with a disaster is conditioning samples of one year on none. */
export function yearsOf(law: SquareRootLaw, sample: Sample, years: number): readonly Years[] {
  if (!excludesDisasters(sample) || !stationaryGamma(law)) return [{ share: 1, past: 0, future: 0, tilt: 0 }];
  const length = sample === 'no-disaster' ? years : 1;
  // The slopes settle, so that the middle years of a long sample are all alike.
  const slopes = [0];
  for (let t = 1; t <= length; t++) {
    slopes.push(logSurvival(law, t)[1]);
    if (slopes[t - 1] - slopes[t] <= -1e-13 * slopes[t]) break;
  }
  const settled = slopes.length - 1;
  const slope = (t: number): number => slopes[Math.min(t, settled)];
  const groups: Years[] = [];
  for (let t = 0; t < length; ) {
    const count = t === settled ? Math.max(1, length - 2 * settled) : 1;
    const future = slope(length - 1 - t);
    groups.push({ share: count / length, past: slope(t), future, tilt: slope(t + 1) + future });
    t += count;
  }
  return groups;
}
