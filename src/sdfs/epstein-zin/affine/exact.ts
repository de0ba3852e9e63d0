import type { AffineEconomy } from '../../../economies/dynamics.js';
import { type SquareRootLaw, tailScale } from '../../../economies/jump-diffusion/square-root-law.js';
import { NoSolution } from '../../../errors.js';
import { explosionOf, fallingRoot, type Quadratic } from '../../../numerics/riccati.js';
import { expm1Over, log1pOver } from '../../../numerics/stable.js';
import { lazy } from '../../../results.js';
import { affineAt, type StateFunction } from '../../../state.js';
import type { RecursivePreferences } from '../preferences.js';
import { bendScale, type Curve, collocate, gridUpTo, interpolant, march, type Operator } from './collocation.js';
import { discountedGrowth, recursiveDiscount } from './discount.js';
import { type GrowthRate, linearise, quadraticOf, rateAt, stableRoot } from './growth-rate.js';
import type { PathDiscount } from './increment.js';
import { fixedStream, type Stream } from './jumps.js';
import { type Claims, diverged, exploded, type Prices, type Ratio } from './prices.js';
import { type Equation, type Resolved, solveEquation, WIDEST } from './steady-state.js';
import { utilityGrowth } from './utility.js';

function unresolved(what: string): NoSolution {
  return new NoSolution(
    `the exact solver could not resolve ${what}, which is too large or too steep in the state. Try --method integration`,
  );
}

/** The stationary law puts a probability below exp(−60) on states beyond this. */
function usualReach(law: SquareRootLaw): number {
  return 8 * law.mean + 96 * tailScale(law) || 1;
}

const WIDENING = 4;

/** Makes a function for the usual range of the state, and again for a wider one when a state beyond it is asked for. */
function byRange<T>(reach: number, make: (reach: number) => T): (state: number) => T {
  const made: (() => T)[] = [];
  return (state) => {
    const index = state <= reach ? 0 : Math.ceil(Math.log(state / reach) / Math.log(WIDENING));
    made[index] ??= lazy(() => make(reach * WIDENING ** index));
    return made[index]();
  };
}

/**
 * A first guess with this slope at the mean. Where the payout rises with the state it does so in proportion, so the
 * solution is a logarithm. Where it falls to 0, the solution is affine.
 */
function guessFrom(level: number, slope: number, share: number, mean: number): Curve {
  if (share * slope >= 0) return (x) => level + slope * (x - mean);
  return (x) => level + log1pOver(share, -slope * mean) - log1pOver(share, -slope * x);
}

/** The log value function v, up to a constant. */
interface Utility extends Resolved {
  /** The ratio of consumption to wealth. */
  readonly payout: Curve;
  /** The certainty-equivalent growth of utility, which is (timePreference − payout)/(1 − 1/eis). */
  readonly growth: Curve;
  /** The limit of v' in a large state. */
  readonly farSlope: number;
}

function solveUtility(preferences: RecursivePreferences, economy: AffineEconomy, law: SquareRootLaw): Utility {
  const { timePreference, riskAversion, eis } = preferences;
  const share = 1 - 1 / eis;
  const rate = utilityGrowth(economy, riskAversion);
  const { mean } = economy.dynamics;
  const undiscounted = stableRoot(rate, 0)?.[0];
  // v is measured from where the payout is `anchor`. Tying it to timePreference would fail where that is not positive.
  const near = linearise(rate, mean, timePreference, share);
  const anchor = near?.payout ?? Math.max(timePreference, 0.01);
  const anchorGrowth = near ? affineAt(rateAt(rate, near.slope), mean) : (timePreference - anchor) / share;
  const equation: Equation = {
    law,
    bend: bendScale(law),
    curvature: rate.curvature,
    drift: (x) => law.reversion * (law.mean - x),
    potential: (x) => rate.level[0] - anchorGrowth + rate.level[1] * x,
    payout: { rate: anchor, share },
  };
  const guess = guessFrom(0, near?.slope[0] ?? undiscounted ?? rate.level[1] / law.reversion, share, law.mean);
  const solution = byRange(1.01 * WIDEST * usualReach(law), (reach) => {
    const found = solveEquation(equation, reach, guess);
    if (!found) throw unresolved('utility');
    return found;
  });
  const { bend } = solution(law.mean);
  const value: Curve = (x) => solution(x).value(x);
  return {
    bend,
    value,
    slope: (x) => solution(x).slope(x),
    payout: (x) => anchor * Math.exp(-share * value(x)),
    growth: (x) => anchorGrowth - anchor * expm1Over(share, -value(x)),
    farSlope: share * rate.level[1] < 0 ? 0 : (undiscounted ?? 0),
  };
}

const STRIP_LEVELS = [
  { size: 25, width: 1.25 },
  { size: 33, width: 1.5 },
  { size: 45, width: 2 },
  { size: 61, width: 3 },
  { size: 81, width: WIDEST },
];

/** Strips follow a partial differential equation in maturity. A price is given once two grids agree on it. */
function stripOf(operator: Operator, maturity: number): StateFunction {
  const { law } = operator;
  const levels = byRange(usualReach(law), (reach) =>
    STRIP_LEVELS.map(({ size, width }) =>
      lazy(() => {
        const grid = gridUpTo(operator.bend, size, width * reach);
        const logs = march(collocate(operator, grid), law, new Float64Array(size), maturity, 1e-10);
        return logs && interpolant(grid, logs).value;
      }),
    ),
  );
  return ([x]) => {
    let coarse = Number.NaN;
    for (const level of levels(x)) {
      const fine = level()?.(x) ?? Number.NaN;
      if (Math.abs(fine - coarse) < 1e-7 * (1 + Math.abs(fine))) return Math.exp(fine);
      coarse = fine;
    }
    throw unresolved('this price');
  };
}

/** `frozen` is the affine growth rate that the operator has near a state, and at Infinity its limit. */
function exactClaims(operatorOf: () => Operator, frozen: (state: number) => GrowthRate): Claims {
  const explosion = lazy(() => explosionOf(quadraticOf(frozen(Infinity)) as Quadratic));
  const requireFiniteUpTo = (maturity: number): void => {
    if (Number.isFinite(explosion()) && maturity >= explosion()) throw exploded(explosion());
  };
  const longGrowth = lazy(() => {
    requireFiniteUpTo(Infinity);
    const operator = operatorOf();
    const reach = usualReach(operator.law);
    const slope = fallingRoot(quadraticOf(frozen(reach)) as Quadratic) ?? 0;
    const found = solveEquation(operator, reach, (x) => slope * x);
    if (!found) throw unresolved('the price at long maturities');
    return found.value(0);
  });
  const ratio = lazy((): Ratio => {
    requireFiniteUpTo(Infinity);
    const operator = operatorOf();
    const { law, potential } = operator;
    const near = linearise(frozen(law.mean), [law.mean], 0, 1) ?? { payout: 0.01, slope: [0] };
    const equation = {
      ...operator,
      potential: (x: number) => potential(x) + near.payout,
      payout: { rate: near.payout, share: 1 },
    };
    const solution = byRange(usualReach(law), (reach) => {
      const found = solveEquation(equation, reach, guessFrom(0, near.slope[0], 1, law.mean));
      if (found) return found;
      throw longGrowth() >= 0 ? diverged(longGrowth()) : unresolved('this price');
    });
    solution(law.mean);
    return { value: ([x]) => Math.exp(solution(x).value(x)) / near.payout, slope: ([x]) => [solution(x).slope(x)] };
  });
  return {
    ratio,
    explosion,
    longGrowth,
    strip(maturity) {
      const price = lazy(() => {
        requireFiniteUpTo(maturity);
        return stripOf(operatorOf(), maturity);
      });
      return (state) => price()(state);
    },
  };
}

/**
 * Solves the Hamilton-Jacobi-Bellman equation of one square-root state without approximation. Near each state, prices
 * then move as in Tsai and Wachter's (2017) affine solution, with the true slope of the value function there.
 */
export function exactSolution(
  preferences: RecursivePreferences,
  economy: AffineEconomy,
  law: SquareRootLaw,
): { readonly prices: Prices; readonly discount: PathDiscount } {
  const { timePreference, riskAversion, eis } = preferences;
  const [share, earlyResolution] = [1 - 1 / eis, riskAversion - 1 / eis];
  const utility = solveUtility(preferences, economy, law);
  const withSlope = (stream: Stream, slope: number): GrowthRate =>
    discountedGrowth(economy, recursiveDiscount(preferences, economy, [slope]), stream);
  const operatorOf = (stream: Stream): Operator => {
    const { level } = withSlope(stream, 0);
    return {
      law,
      bend: utility.bend,
      curvature: 1,
      drift: (x) => law.reversion * (law.mean - x) - earlyResolution * law.variance * x * utility.slope(x),
      potential: (x) =>
        level[0] + x * (level[1] + (earlyResolution * share * law.variance * utility.slope(x) ** 2) / 2),
    };
  };
  const wealth: Ratio = { value: ([x]) => 1 / utility.payout(x), slope: ([x]) => [share * utility.slope(x)] };
  return {
    discount: {
      riskAversion,
      trend: ([x]) => earlyResolution * utility.growth(x) - timePreference,
      level: ([x]) => -earlyResolution * utility.value(x),
    },
    prices: {
      riskAversion,
      exposure: ([x]) => [-earlyResolution * utility.slope(x)],
      valueSlope: ([x]) => [utility.slope(x)],
      riskFreeRate() {
        const { potential } = operatorOf(fixedStream(economy));
        return ([x]) => -potential(x);
      },
      wealth: () => wealth,
      claims: (stream) =>
        exactClaims(
          () => operatorOf(stream),
          (x) => withSlope(stream, Number.isFinite(x) ? utility.slope(x) : utility.farSlope),
        ),
    },
  };
}
