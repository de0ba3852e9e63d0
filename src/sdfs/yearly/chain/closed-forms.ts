import type { Chain } from '../../../economies/chain/economy.js';
import { type ChainSeries, lawAhead, sampleLaws } from '../../../economies/chain/samples.js';
import { momentFormulas } from '../../../economies/series.js';
import { heavyTail } from '../../../economies/yearly/disasters.js';
import { billPayoff, payoffInDisaster } from '../../../economies/yearly/payoff.js';
import { NoSolution } from '../../../errors.js';
import type { Matrix } from '../../../numerics/linear.js';
import { certain, scaled, shifted } from '../../../numerics/moments.js';
import { type Formulas, lazy } from '../../../results.js';
import { LEAST_YIELD } from '../../discounting.js';
import type { ClosedForms, Market } from '../../sdf.js';
import { type ChainDiscount, disasterPenalty, disasterPrice, logDiscount, priceRow } from './discount.js';
import { longYields } from './long-yield.js';
import { geometricSum, matrixPowers } from './series.js';
import { statePrices } from './state-prices.js';

/** The prices of a claim whose payment grows as consumption to some power, in each state. */
interface Claim {
  matrix(): Matrix;
  strips(years: number): Float64Array;
  /** Of all its payments, over today's. */
  price(): Float64Array;
}

/** With A_ij = P_ij M_ij y_j^power, strips cost A^T 1, and the claim costs their sum (Dolmas 2015). */
function claimOn(discount: ChainDiscount, chain: Chain, power: number, what: string): Claim {
  const matrix = lazy(() => chain.rows.map((_, from) => priceRow(discount, chain, from, power)));
  const powers = lazy(() => matrixPowers(matrix()));
  const price = lazy(() => {
    const total = geometricSum(matrix(), powers()(1));
    if (total && Math.min(...total) < 1 / LEAST_YIELD) return total;
    throw new NoSolution(
      `the price of ${what} is infinite: its discounted payments do not shrink in the long run. Discount the future more`,
    );
  });
  return { matrix, strips: (years) => powers()(years), price };
}

/** What each state's bill promises, gross. */
function promisedReturns(discount: ChainDiscount, chain: Chain, { bill }: Market, bond: Claim): Float64Array {
  const exposed = bill.defaultProbability * bill.lossShare;
  return bond.strips(1).map((safe, from) => {
    const loss = exposed && disasterPrice(discount, chain, from, 0) - disasterPrice(discount, chain, from, 1);
    return 1 / (safe - exposed * loss);
  });
}

function yearlySeries(
  discount: ChainDiscount,
  chain: Chain,
  { bill, equity }: Market,
  priceDividend: () => Float64Array,
  promised: () => Float64Array,
): Record<string, ChainSeries> {
  const { logGrowth } = chain;
  const { sizes } = chain.disasters;
  const struck = logGrowth.length;
  const leverage = equity.leverage ?? 1;
  const dividendGrowth = logGrowth.map((growth) => Math.exp(leverage * growth));
  const revaluation = (from: number, to: number): number => (1 + priceDividend()[to]) / priceDividend()[from];
  const tail = (series: string, power: number) => (order: number) =>
    heavyTail(sizes, order * power, `moment ${order} of ${series}`);
  /** A unit of equity, less `bills(from)` of promised payments, less `cash`. */
  const stake = (series: string, bills: (from: number) => number, cash: number): ChainSeries => ({
    normal: (from, to) => dividendGrowth[to] * revaluation(from, to) - bills(from) - cash,
    disaster(from) {
      const logMean = Math.log(revaluation(from, struck));
      const payoff = { logMean, logVariance: 0, exposure: leverage, promised: -bills(from) };
      return shifted(payoffInDisaster(sizes, bill, payoff), -cash);
    },
    infinite: tail(series, leverage),
  });
  return {
    dividendGrowth: {
      normal: (_, to) => leverage * logGrowth[to],
      disaster: () => scaled(sizes.centralMoments(), leverage),
    },
    billReturn: {
      normal: (from) => promised()[from] - 1,
      disaster: (from) => shifted(payoffInDisaster(sizes, bill, billPayoff(promised()[from])), -1),
    },
    equityReturn: stake('equityReturn', () => 0, 1),
    excessReturn: stake('excessReturn', (from) => promised()[from], 0),
    priceDividend: { normal: (_, to) => priceDividend()[to], disaster: () => certain(priceDividend()[struck]) },
    sdf: {
      normal: (from, to) => Math.exp(logDiscount(discount, from, to, logGrowth[to])),
      disaster: (from) =>
        payoffInDisaster(sizes, bill, {
          logMean: discount.from[from] + discount.to[struck],
          logVariance: 0,
          exposure: -discount.aversion,
          penalty: disasterPenalty(discount, from),
          promised: 0,
        }),
      infinite: tail('sdf', -discount.aversion),
    },
  };
}

/** Every price and moment on a chain, as exact sums over the states. */
export function chainClosedForms(discount: ChainDiscount, chain: Chain, market: Market): ClosedForms {
  const bond = claimOn(discount, chain, 0, 'a consol');
  const wealth = claimOn(discount, chain, 1, 'wealth');
  const equity = claimOn(discount, chain, market.equity.leverage ?? 1, 'equity');
  const safePrices = lazy(() => bond.strips(1));
  const promised = lazy(() => promisedReturns(discount, chain, market, bond));
  const yields = lazy(() => longYields(bond.matrix()));
  const series = lazy(() => yearlySeries(discount, chain, market, equity.price, promised));
  const nextYear = (i: number): Formulas =>
    momentFormulas({ equityReturn: lawAhead(chain.rows[i], i, series().equityReturn) });

  return {
    atState: {
      riskFreeRate: ([i]) => 1 / safePrices()[i] - 1,
      billRate: ([i]) => promised()[i] - 1,
      priceDividend: ([i]) => equity.price()[i],
      wealthConsumption: ([i]) => wealth.price()[i],
      consolPrice: ([i]) => bond.price()[i],
      equityPremium: ([i]) => 1 + nextYear(i)['equityReturn.mean']() - 1 / safePrices()[i],
      equityVolatility: ([i]) => nextYear(i)['equityReturn.sd'](),
      longYield: ([i]) => yields()[i],
      'disasterProbability.riskNeutral': ([i]) => disasterPrice(discount, chain, i, 0) / safePrices()[i],
      ...statePrices(discount, chain),
    },
    bondPrice: (maturity) => {
      const prices = lazy(() => bond.strips(maturity));
      return ([i]) => prices()[i];
    },
    stripPrice: (maturity) => {
      const prices = lazy(() => equity.strips(maturity));
      return ([i]) => prices()[i];
    },
    ofModel: {
      hansenJagannathanBound() {
        const moments = momentFormulas(
          sampleLaws({ ...chain, start: undefined }, 'population', 1, { sdf: series().sdf }),
        );
        return moments['sdf.sd']() / moments['sdf.mean']();
      },
    },
    moments: (sample, years) => momentFormulas(sampleLaws(chain, sample, years, series())),
    infiniteMoment: (name, order, sample) => (sample === 'population' ? series()[name]?.infinite?.(order) : undefined),
  };
}
