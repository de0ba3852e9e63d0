import type { Equity } from '../../../assets/equity.js';
import type { AffineEconomy, JumpType } from '../../../economies/dynamics.js';
import type { Bill } from '../../../economies/economy.js';
import { NoSolution } from '../../../errors.js';
import { affineAt, affineFunction, combineAffine, type State, type StateFunction } from '../../../state.js';
import type { ClosedForms, Market } from '../../sdf.js';
import { consumptionStream, fixedStream, inner, liveJumps, loadingOf, meanChange } from './jumps.js';
import { type Claims, deferred, type Prices, type Ratio } from './prices.js';

type Functions = Record<string, StateFunction>;

/** The covariance of a·x with b·x between jumps. */
function covarianceOf({ dynamics }: AffineEconomy, a: State, b: State, state: State): number {
  return inner(
    a,
    dynamics.covariance.map((row) =>
      inner(
        b,
        row.map((entry) => affineAt(entry, state)),
      ),
    ),
  );
}

/** The promised rate: the risk-free rate, and the risk-neutral rate of loss in default (Wachter 2013). */
function billRate(economy: AffineEconomy, prices: Prices, { defaultProbability, lossShare }: Bill): StateFunction {
  const riskFree = prices.riskFreeRate();
  const disasters = liveJumps(economy).filter(({ disaster }) => disaster);
  if (defaultProbability * lossShare === 0 || disasters.length === 0) return riskFree;
  const states = (move: State): number => inner(prices.exposure(economy.dynamics.mean), move);
  const spread = combineAffine(
    ...disasters.map((jump) => {
      const valued = (power: number): number => meanChange(jump, { consumption: power - prices.riskAversion, states });
      return [defaultProbability * lossShare * (valued(0) - valued(1)), jump.intensity] as const;
    }),
  );
  if (riskFree.affine) return affineFunction(combineAffine([1, riskFree.affine], [1, spread]));
  return (state) => riskFree(state) + affineAt(spread, state);
}

function finite(meanJump: number): number {
  if (meanJump !== Infinity) return meanJump;
  throw new NoSolution('it rests on a moment of the jumps that is infinite: the tail of their sizes is too heavy');
}

/** The instantaneous premium and volatility of equity: Tsai and Wachter's (2017) Theorem 5. */
function equityRisk(economy: AffineEconomy, prices: Prices, equity: Equity, ratio: () => Ratio): Functions {
  /** Σ intensity × what `combine` makes of the mean changes in M^sdfPower × price^pricePower. */
  const overJumps = (
    state: State,
    combine: (mean: (sdfPower: number, pricePower: number) => number) => number,
  ): number => {
    const { value } = ratio();
    const meanIn = (jump: JumpType) => (sdfPower: number, pricePower: number) =>
      finite(
        meanChange(jump, {
          ...loadingOf(equity, pricePower, -sdfPower * prices.riskAversion),
          states: (move) =>
            sdfPower * inner(prices.exposure(state), move) +
            (pricePower && pricePower * Math.log(value(state.map((x, i) => x + move[i])) / value(state))),
        }),
      );
    return liveJumps(economy).reduce((sum, jump) => sum + affineAt(jump.intensity, state) * combine(meanIn(jump)), 0);
  };
  const forConsumption: StateFunction = (state) => {
    ratio();
    return prices.riskAversion * affineAt(equity.covariance, state);
  };
  const forStates: StateFunction = (x) => 0 - covarianceOf(economy, prices.exposure(x), ratio().slope(x), x);
  const forJumps: StateFunction = (x) => overJumps(x, (mean) => mean(1, 0) + mean(0, 1) - mean(1, 1));
  const premium: StateFunction = (x) => forConsumption(x) + forStates(x) + forJumps(x);
  const diffusiveVariance: StateFunction = (state) => {
    const slope = ratio().slope(state);
    return equity.variance(state) + covarianceOf(economy, slope, slope, state);
  };
  return {
    equityPremium: premium,
    'equityPremium.consumption': forConsumption,
    'equityPremium.state': forStates,
    'equityPremium.jump': forJumps,
    'equityPremium.betweenJumps': (x) => premium(x) - overJumps(x, (mean) => mean(0, 1)),
    equityVolatility: (x) => Math.sqrt(diffusiveVariance(x) + overJumps(x, (mean) => mean(0, 2) - 2 * mean(0, 1))),
    'equityVolatility.diffusive': (x) => Math.sqrt(diffusiveVariance(x)),
  };
}

/**
 * The premium for each unit of volatility that an asset takes from a shock: minus the entries of Tsai and Wachter's
 * (2017) equation 21 beside consumption, and of their equation 24 beside wealth.
 */
function riskPrices(economy: AffineEconomy, prices: Prices): Functions {
  const { riskAversion, exposure, wealth } = prices;
  const functions: Functions = {
    'riskPrice.ccapm.consumption': (x) => riskAversion * Math.sqrt(affineAt(economy.growth.variance, x)),
    'riskPrice.icapm.wealth': (x) => {
      const slope = wealth().slope(x);
      return riskAversion * Math.sqrt(affineAt(economy.growth.variance, x) + covarianceOf(economy, slope, slope, x));
    },
  };
  economy.states.forEach(({ name }, i) => {
    const volatility: StateFunction = (x) => Math.sqrt(affineAt(economy.dynamics.covariance[i][i], x));
    functions[`riskPrice.ccapm.${name}`] ??= (x) => 0 - exposure(x)[i] * volatility(x);
    functions[`riskPrice.icapm.${name}`] ??= (x) =>
      0 - (exposure(x)[i] + riskAversion * wealth().slope(x)[i]) * volatility(x);
  });
  return functions;
}

function explosionMaturity(claims: Claims): number {
  const maturity = claims.explosion();
  if (Number.isFinite(maturity)) return maturity;
  throw new NoSolution('the price is finite at every maturity');
}

/** Every result that needs no horizon, whichever method gave the prices. */
export function priceResults(
  economy: AffineEconomy,
  prices: Prices,
  { equity, bill }: Market,
): Required<Pick<ClosedForms, 'atState' | 'bondPrice' | 'stripPrice' | 'ofModel'>> {
  const bonds = prices.claims(fixedStream(economy));
  const dividends = prices.claims(equity);
  const { valueSlope } = prices;
  const flat: Ratio = { value: () => 1, slope: (state) => state.map(() => 0) };
  const consumption = prices.claims(consumptionStream(economy));
  const ofUtility: Functions = valueSlope
    ? {
        'wealthConsumption.strips': (x) => consumption.ratio().value(x),
        ...Object.fromEntries(
          economy.states.map(({ name }, i) => [`valueSlope.${name}`, (x: State) => valueSlope(x)[i]]),
        ),
      }
    : {};
  return {
    atState: {
      riskFreeRate: deferred(prices.riskFreeRate),
      billRate: deferred(() => billRate(economy, prices, bill)),
      priceDividend: (x) => dividends.ratio().value(x),
      wealthConsumption: (x) => prices.wealth().value(x),
      consolPrice: (x) => bonds.ratio().value(x),
      ...equityRisk(economy, prices, equity, dividends.ratio),
      'stripPremium(0)': equityRisk(economy, prices, equity, () => flat).equityPremium,
      longYield: () => -bonds.longGrowth(),
      ...riskPrices(economy, prices),
      ...ofUtility,
    },
    bondPrice: bonds.strip,
    stripPrice: dividends.strip,
    ofModel: {
      bondExplosionMaturity: () => explosionMaturity(bonds),
      stripExplosionMaturity: () => explosionMaturity(dividends),
    },
  };
}
