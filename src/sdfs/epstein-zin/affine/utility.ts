import type { AffineEconomy } from '../../../economies/dynamics.js';
import { affineAt, combineAffine } from '../../../state.js';
import type { RecursivePreferences } from '../preferences.js';
import { type GrowthRate, quadraticOf, rateAt, stableRoot, weightedMoves } from './growth-rate.js';
import { liveJumps, meanChange } from './jumps.js';

/** A number for a message. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** The certainty-equivalent growth of C exp(b·x), for the slope b of log utility. */
export function utilityGrowth(economy: AffineEconomy, riskAversion: number): GrowthRate {
  const { growth, dynamics } = economy;
  const curvature = 1 - riskAversion;
  const jumps = liveJumps(economy).map(
    (jump) => [meanChange(jump, { consumption: 1 }, curvature), jump.intensity] as const,
  );
  return {
    level: combineAffine([1, growth.drift], [-riskAversion / 2, growth.variance], ...jumps),
    drift: dynamics.drift,
    covariance: dynamics.covariance,
    curvature,
    moves: liveJumps(economy).flatMap((jump) => weightedMoves(jump, { consumption: curvature })),
  };
}

function noRoot(rate: GrowthRate, payout: number): string {
  const quadratic = quadraticOf(rate);
  const decay = payout > 0 ? '(reversion + timePreference)²' : 'reversion²';
  const condition = quadratic
    ? `the value function has no real root, since ${decay} = ${brief((payout - quadratic.drift) ** 2)} is below ` +
      `${brief(2 * quadratic.variance * quadratic.level)}, twice the state's variance times its effect on the growth ` +
      'of consumption^(1 − riskAversion)'
    : 'the equations for the slopes of the value function have no stable root';
  return `${condition}. Lower sdf.riskAversion, the sizes of disasters, or the volatility or persistence of the states`;
}

/**
 * Why the model itself has no finite utility, if it has none. This is not the condition for Tsai and Wachter's
 * approximation: each can exist without the other. Away from an EIS of 1, time preference must exceed
 * (1 − 1/eis) times the long-run certainty-equivalent growth of consumption, which is infinite without a stable root.
 */
export function infiniteUtility(
  { timePreference, riskAversion, eis }: RecursivePreferences,
  economy: AffineEconomy,
): string | undefined {
  const rate = utilityGrowth(economy, riskAversion);
  if (!rate.level.every(Number.isFinite)) {
    return (
      'disasters are so heavy-tailed that E (1 − size)^(1 − riskAversion) is infinite. ' +
      'Lower sdf.riskAversion, or raise the exponent of the sizes'
    );
  }
  if (eis === 1) {
    if (timePreference <= 0) return 'at an EIS of 1, sdf.timePreference must be above 0. Raise it';
    return stableRoot(rate, timePreference) ? undefined : noRoot(rate, timePreference);
  }
  const substitution = 1 - 1 / eis;
  const slope = stableRoot(rate, 0);
  if (!slope) return substitution * rate.curvature < 0 ? undefined : noRoot(rate, 0);
  const floor = substitution * affineAt(rateAt(rate, slope), economy.dynamics.mean);
  if (timePreference > floor) return undefined;
  return (
    `sdf.timePreference is ${brief(timePreference)}, and must be above ${brief(floor)}, which is (1 − 1/EIS) times ` +
    'the long-run certainty-equivalent growth of consumption. Raise it'
  );
}
