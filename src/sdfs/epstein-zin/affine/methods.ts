import type { AffineEconomy } from '../../../economies/dynamics.js';
import { squareRootLaw } from '../../../economies/jump-diffusion/square-root-law.js';
import { InputError, NoSolution } from '../../../errors.js';
import { isConstant, type State } from '../../../state.js';
import type { Method } from '../../sdf.js';
import type { RecursivePreferences } from '../preferences.js';
import { type AffineDiscount, powerDiscount, recursiveDiscount } from './discount.js';
import { exactSolution } from './exact.js';
import { linearise } from './growth-rate.js';
import { type PathDiscount, pathDiscount } from './increment.js';
import { logLinearRatio, type Prices } from './prices.js';
import { affinePrices } from './strips.js';
import { utilityGrowth } from './utility.js';

/** An economy solved by one method. */
export interface Solved {
  readonly method: { readonly name: Method; readonly exact: boolean };
  readonly discount: PathDiscount;
  readonly prices: Prices;
  /** The discount factor if it is affine, or else its affine approximation where that exists. */
  readonly affine?: AffineDiscount;
}

function isPinned({ states }: AffineEconomy): boolean {
  return states.every(({ bounds }) => bounds[0] === bounds[1]);
}

/** For a discount factor that is exactly affine. Linearising the price of equity is then the only error. */
function affineMethod(economy: AffineEconomy, asked: Method = 'exact'): Solved['method'] {
  return { name: asked, exact: asked !== 'log-linear' || isPinned(economy) };
}

export function solvePower(
  economy: AffineEconomy,
  timePreference: number,
  riskAversion: number,
  asked?: Method,
): Solved {
  const discount = powerDiscount(economy, timePreference, riskAversion);
  return {
    method: affineMethod(economy, asked),
    discount: pathDiscount(discount),
    affine: discount,
    prices: affinePrices(economy, discount, asked === 'log-linear'),
  };
}

/** Utility must be finite. With no method asked for, this takes the most exact that the economy has. */
export function solveRecursive(preferences: RecursivePreferences, economy: AffineEconomy, asked?: Method): Solved {
  const { timePreference, riskAversion, eis } = preferences;
  const share = 1 - 1 / eis;
  if (share !== 0 && Math.abs(riskAversion * eis - 1) < 1e-14) {
    // This is power utility. The value function drops out of prices, so its approximation need not even exist.
    const { prices, ...solved } = solvePower(economy, timePreference, riskAversion, asked);
    const valueSlope = (state: State): State =>
      prices
        .wealth()
        .slope(state)
        .map((slope) => slope / share);
    return { ...solved, prices: { ...prices, valueSlope } };
  }

  const rate = utilityGrowth(economy, riskAversion);
  const isAffine = eis === 1 || isConstant(rate.level) || isPinned(economy);
  const law = squareRootLaw(economy);
  const { mean } = economy.dynamics;
  const value = linearise(rate, mean, timePreference, share);
  const discount = value && recursiveDiscount(preferences, economy, value.slope);
  if (!isAffine && (asked ?? 'exact') === 'exact') {
    if (law)
      return { method: { name: 'exact', exact: true }, affine: discount, ...exactSolution(preferences, economy, law) };
    if (asked) {
      throw new InputError(
        'exact needs an EIS of 1 or of 1/riskAversion, or else a single square-root state that no jump moves. ' +
          'Use integration.',
        'simulation.method',
      );
    }
  }

  if (!value || !discount) {
    const cure = law ? 'Use --method exact.' : 'Move sdf.eis towards 1, or lower sdf.riskAversion.';
    throw new NoSolution(`utility is finite, but its log-linear approximation has no solution. ${cure}`);
  }
  const wealth = logLinearRatio(
    value.payout,
    value.slope.map((slope) => share * slope),
    mean,
  );
  return {
    method: isAffine ? affineMethod(economy, asked) : { name: asked ?? 'integration', exact: false },
    discount: pathDiscount(discount),
    affine: discount,
    prices: {
      ...affinePrices(economy, discount, asked === 'log-linear'),
      wealth: () => wealth,
      valueSlope: () => value.slope,
    },
  };
}
