import { disastersIn, type IidGrowth, jumpMoments } from '../../../economies/iid/economy.js';
import { momentFormulas, type SeriesLaw } from '../../../economies/series.js';
import {
  type Disasters,
  finiteLogMoment,
  heavyTail,
  jumpCumulant,
  tiltedProbability,
} from '../../../economies/yearly/disasters.js';
import {
  billPayoff,
  expectedLoss,
  type Payoff,
  payoffInCalm,
  payoffInDisaster,
} from '../../../economies/yearly/payoff.js';
import { NoSolution } from '../../../errors.js';
import { certain, type Moments, mix, plusNormal, scaled, shifted } from '../../../numerics/moments.js';
import type { Formulas } from '../../../results.js';
import { LEAST_YIELD } from '../../discounting.js';
import type { ClosedForms, Market } from '../../sdf.js';
import {
  BOND,
  type Claim,
  consumptionClaim,
  equityClaim,
  type IidDiscount,
  logCalmDiscount,
  logPrice,
} from './discount.js';
import { expectedPut, yearlyJumps } from './put.js';

/** s + s² + …, for a claim whose one-year strip costs s. */
function perpetuity(logStrip: number, what: string): number {
  if (logStrip < -LEAST_YIELD) return 1 / Math.expm1(-logStrip);
  throw new NoSolution(
    `the price of ${what} is infinite: each year's payment is worth ${Math.exp(logStrip).toPrecision(6)} times the last one's, and that must be below 1. Raise sdf.timePreference`,
  );
}

/** sd/mean of a lognormal times exp(exposure J), finite even where its square is not. */
function variation(logVariance: number, disasters: Disasters, exposure: number, what: string): number {
  const spread =
    logVariance + jumpCumulant(disasters, 2 * exposure, what) - 2 * jumpCumulant(disasters, exposure, what);
  return spread > 0 ? Math.exp(spread / 2) * Math.sqrt(-Math.expm1(-spread)) : 0;
}

/** What a disaster does to equity, and how much of its risk is left for normal years (Meyerheim 2025, 6.2 and A). */
function exposureFormulas(disasters: Disasters, { variance, exposure }: Claim): Formulas {
  if (disasters.probability === 0) return { equityLoss: () => 0 };
  const { sizes } = disasters;
  const what = "equity's variance";
  return {
    equityLoss: () => -Math.expm1(finiteLogMoment(sizes, exposure, "equity's gain in a disaster")),
    valuationLoss: () => -Math.expm1(finiteLogMoment(sizes, exposure - 1, "equity's gain in a disaster")),
    expectedReturnNews: () => (1 - exposure) * sizes.centralMoments()[0],
    diffusionShare() {
      const total = variation(variance, disasters, exposure, what) ** 2;
      if (total === 0) throw new NoSolution('equityReturn is constant');
      return 1 - variation(0, disasters, exposure, what) ** 2 / total;
    },
  };
}

/** Every price and moment under a discount factor of the form exp(logScale − aversion × log growth). */
export function iidClosedForms(discount: IidDiscount, growth: IidGrowth, { equity, bill }: Market): ClosedForms {
  const { aversion } = discount;
  const { disasters } = growth;
  const claim = equityClaim(equity);
  const sdfVariance = (aversion * growth.volatility) ** 2;

  const logBond = (): number => logPrice(discount, growth, BOND);
  const sdfVariation = (): number => variation(sdfVariance, disasters, -aversion, "the discount factor's variance");
  const logStrip = (): number => logPrice(discount, growth, claim);
  const riskNeutralProbability = (): number => tiltedProbability(disasters, -aversion);
  const logBill = (): number =>
    logBond() + Math.log1p(-riskNeutralProbability() * expectedLoss(disasters.sizes, bill, -aversion));
  const priceDividend = (): number => {
    if (equity.paysDividends) return perpetuity(logStrip(), 'equity');
    throw new NoSolution('a reduced-form return has no dividend behind it');
  };
  /** With a constant P/D = s/(1 − s), the return is the dividend's growth over s. */
  const equityPayoff = (promised: number): Payoff => {
    if (equity.paysDividends) priceDividend();
    return { logMean: claim.drift - logStrip(), logVariance: claim.variance, exposure: claim.exposure, promised };
  };
  const logMeanReturn = (): number =>
    equityPayoff(0).logMean + jumpCumulant(disasters, claim.exposure, "equity's mean return");

  function seriesLaws(seen: Disasters): Record<string, SeriesLaw> {
    const law = (series: string, exposure: number, payoff: () => Payoff, shift: number): SeriesLaw => ({
      infinite: (order) => heavyTail(seen.sizes, order * exposure, `moment ${order} of ${series}`),
      moments(): Moments {
        const gross = mix([
          [1 - seen.probability, payoffInCalm(payoff())],
          [seen.probability, payoffInDisaster(seen.sizes, bill, payoff())],
        ]);
        return shifted(gross, shift);
      },
    });
    const logMean = logCalmDiscount(discount, growth);
    const logDividend = (): Moments =>
      shifted(scaled(jumpMoments(seen), claim.exposure), claim.drift - claim.variance / 2);
    return {
      billReturn: law('billReturn', 0, () => billPayoff(Math.exp(-logBill())), -1),
      equityReturn: law('equityReturn', claim.exposure, () => equityPayoff(0), -1),
      excessReturn: law('excessReturn', claim.exposure, () => equityPayoff(-Math.exp(-logBill())), 0),
      sdf: law('sdf', -aversion, () => ({ logMean, logVariance: sdfVariance, exposure: -aversion, promised: 0 }), 0),
      ...(equity.paysDividends && {
        dividendGrowth: { moments: () => plusNormal(logDividend(), claim.variance) },
        priceDividend: { moments: () => certain(priceDividend()) },
      }),
    };
  }

  /** Equity's price grows as its dividend does. A reduced-form return is reinvested whole. */
  function putPrice(years: number, strike: number): number {
    const { logMean } = equityPayoff(0);
    const drift = (equity.paysDividends ? claim.drift : logMean) - aversion * claim.covariance;
    const jumps = yearlyJumps(riskNeutralProbability(), disasters.sizes, -aversion, claim.exposure);
    return Math.exp(years * logBond()) * expectedPut(drift - claim.variance / 2, claim.variance, jumps, years, strike);
  }

  return {
    atState: {
      riskFreeRate: () => Math.expm1(-logBond()),
      billRate: () => Math.expm1(-logBill()),
      priceDividend,
      wealthConsumption: () => perpetuity(logPrice(discount, growth, consumptionClaim(growth)), 'wealth'),
      consolPrice: () => perpetuity(logBond(), 'a consol'),
      equityPremium: () => Math.exp(logMeanReturn()) - Math.exp(-logBond()),
      equityVolatility: () =>
        Math.exp(logMeanReturn()) * variation(claim.variance, disasters, claim.exposure, "equity's variance"),
      longYield: () => -logBond(),
    },
    bondPrice: (maturity) => () => Math.exp(maturity * logBond()),
    stripPrice: (maturity) => () => Math.exp(maturity * logStrip()),
    putPrice: (maturity, strike) => () => putPrice(maturity, strike),
    ofModel: {
      hansenJagannathanBound: sdfVariation,
      'disasterProbability.riskNeutral': riskNeutralProbability,
      ...exposureFormulas(disasters, claim),
    },
    moments(sample) {
      const formulas = momentFormulas(seriesLaws(disastersIn(sample, growth)));
      // Under a strong tilt the variance overflows long before its root does.
      return sample === 'population' ? { ...formulas, 'sdf.sd': () => Math.exp(logBond()) * sdfVariation() } : formulas;
    },
    infiniteMoment: (series, order, sample) => seriesLaws(disastersIn(sample, growth))[series]?.infinite?.(order),
  };
}
