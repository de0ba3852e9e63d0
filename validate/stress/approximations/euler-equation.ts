import { squareRootLaw } from '../../../src/economies/jump-diffusion/square-root-law.js';
import { BLOCK } from '../../../src/kernel/kernel.js';
import { sum } from '../../../src/numerics/stable.js';
import type { Model } from '../../../src/scenario/scenario.js';
import { type AffineDiscount, discountedGrowth } from '../../../src/sdfs/epstein-zin/affine/discount.js';
import { rateAt } from '../../../src/sdfs/epstein-zin/affine/growth-rate.js';
import type { Solved } from '../../../src/sdfs/epstein-zin/affine/methods.js';
import { utilityGrowth } from '../../../src/sdfs/epstein-zin/affine/utility.js';
import { affineAt, type State, type StateFunction } from '../../../src/state.js';
import type { Entry } from '../subject.js';
import { type AffineModel, affineModel } from './affine-solution.js';
import { PathMeans, type Simulated, simulated, YearlyPaths } from './along-paths.js';

/** States move slowly and an integrated P/D is dear, so a path is read once in this many years. */
const YEARS_APART = 5;

/**
 * What the approximate value function leaves of the Bellman equation, a year: F(b; x) − (β − C/W)/η, for the
 * risk-adjusted growth F of utility and η = 1 − 1/EIS (Tsai and Wachter 2017).
 */
function bellmanResidual({ economy, preferences }: AffineModel, { method, prices }: Solved): StateFunction {
  if (method.exact || !prices.valueSlope) return () => 0;
  const { timePreference, riskAversion, eis } = preferences;
  const growth = rateAt(utilityGrowth(economy, riskAversion), prices.valueSlope(economy.dynamics.mean));
  return (state) => affineAt(growth, state) - (timePreference - 1 / prices.wealth().value(state)) / (1 - 1 / eis);
}

/** Wealth's Euler equation misses by η × the residual, under the discount factor that the method prices with. */
function wealthError(affine: AffineModel): StateFunction {
  const solved = affine.solve('integration');
  const residual = bellmanResidual(affine, solved);
  const share = 1 - 1 / affine.preferences.eis;
  return (state) => residual(state) && share * residual(state) * solved.prices.wealth().value(state);
}

/**
 * The drift of M × price plus the dividend, over the dividend. Here M is the true formula with the approximate value
 * function in it, whose drift is the affine one less (γ − 1/EIS) × the residual. Strips solve the affine equation.
 */
function equityError(affine: AffineModel, { equity }: Model, method: 'integration' | 'log-linear'): StateFunction {
  const { economy, preferences } = affine;
  const residual = bellmanResidual(affine, affine.solve('integration'));
  const ofUtility: StateFunction = (x) => residual(x) && (1 / preferences.eis - preferences.riskAversion) * residual(x);
  const solved = affine.solve(method);
  const ratio = solved.prices.claims(equity).ratio();
  if (method === 'integration') return (state) => ofUtility(state) * ratio.value(state);
  const rate = discountedGrowth(economy, solved.affine as AffineDiscount, equity);
  const growth = rateAt(rate, ratio.slope(economy.dynamics.mean));
  return (state) => 1 + (affineAt(growth, state) + ofUtility(state)) * ratio.value(state);
}

/** One plus the mean absolute error, against the 1 of a price that meets its Euler equation. */
function alongPaths(model: Model, error: StateFunction): Simulated {
  const { paths, years } = model.scenario.simulation;
  const walk = new YearlyPaths(model);
  const columns = model.economy.states.map(({ name }) => walk.paths.step.after[name]);
  const stateOf = (lane: number): State => columns.map((column) => column[lane]);
  const means = new PathMeans(1);
  for (let first = 0; first < paths; first += BLOCK) {
    const errors = Array.from({ length: walk.start(first) }, (): number[] => []);
    for (let year = years; year > 0; year--) {
      walk.nextYear();
      if ((year - 1) % YEARS_APART > 0) continue;
      for (const [lane, own] of errors.entries()) own.push(Math.abs(error(stateOf(lane))));
    }
    for (const own of errors) means.add([sum(own) / own.length]);
  }
  return { approximate: 1 + means.mean[0], exact: 1, se: means.standardError([1]) };
}

function eulerEquation(method: 'integration' | 'log-linear'): Entry {
  return {
    name: `euler-equation-${method}`,
    source: 'Judd (1992), on the methods of Tsai and Wachter (2017)',
    formula: `1 + the mean of |E d(M × price)/dt + M × payout| / (M × payout), with prices by the ${method} method`,
    against: '1, along simulated paths',
    compare({ model }) {
      const affine = affineModel(model);
      if (!affine || affine.economy.states.length === 0 || squareRootLaw(affine.economy)) return;
      const ofEquity = simulated(() => alongPaths(model, equityError(affine, model, method)));
      const ofWealth = simulated(() => alongPaths(model, wealthError(affine)));
      return {
        ofModel: {
          equity: ofEquity,
          ...(method === 'integration' && { wealth: ofWealth }),
        },
      };
    },
  };
}

/** For affine economies that the exact solver does not cover. */
export const EULER_EQUATIONS: readonly Entry[] = [eulerEquation('integration'), eulerEquation('log-linear')];
