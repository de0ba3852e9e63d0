import type { GbmMaxEconomy } from '../../economies/gbm-max/economy.js';
import { fallMoment, fallSlope } from '../../economies/gbm-max/motion.js';
import { meanLocalTime } from '../../economies/gbm-max/stationary.js';
import { NoSolution } from '../../errors.js';
import { evaluate, type Formulas } from '../../results.js';
import { affineFunction } from '../../state.js';
import type { ClosedForms, Market, Sdf } from '../sdf.js';
import {
  asset,
  average,
  ofDepth,
  ofElasticity,
  premiumOf,
  priceOf,
  returnVariance,
  stationaryPrices,
} from './asset.js';
import { claimOn, longYield } from './claim.js';
import type { ShortfallPreferences } from './preferences.js';
import { infiniteMoment, yearlyMoments } from './returns.js';
import { stripPrice } from './strips.js';
import { welfare } from './welfare.js';

/** The theory of Guasoni and Huberman (2015). With no shortfall aversion it is that of power utility. */
export function shortfallTheory(
  preferences: ShortfallPreferences,
  economy: GbmMaxEconomy,
  { equity, bill }: Market,
): Pick<Sdf, 'warnings'> & { closedForms: ClosedForms } {
  const { timePreference, riskAversion, shortfallAversion } = preferences;
  const { motion, peakDecay, growth } = economy;
  const peakWeight = shortfallAversion * (riskAversion - 1);
  const pricer = { motion, riskAversion, peakWeight, decay: timePreference - (riskAversion - peakWeight) * peakDecay };

  const consol = asset(pricer, { name: 'the price of a consol', drift: 0, covariance: 0, exposure: 0 });
  const wealth = asset(pricer, {
    name: 'lifetime utility',
    drift: growth.drift[0],
    covariance: motion.variance,
    exposure: 1,
  });
  const stock = asset(pricer, {
    name: 'the price of equity',
    drift: equity.drift[0],
    covariance: equity.covariance[0],
    exposure: equity.jumpExposure ?? 0,
  });
  const dividendVariance = equity.variance([1]);

  const riskFreeRate = claimOn(pricer, { ...consol.flow, name: 'the price of a bill' }).discount;
  const billRate = riskFreeRate - bill.defaultProbability * bill.lossShare * fallSlope(motion, -riskAversion, 1);
  const premium = premiumOf(stock, pricer);
  const consolPremium = premiumOf(consol, pricer).total;
  const variance = returnVariance(stock, pricer, dividendVariance);
  const market = { economy, pricer, billRate, bill, dividends: stock.flow, dividendVariance, equity: stock.forEver };

  /** The money account earns the rate away from the peak, and loses peakWeight × local time at it. */
  const meanRate = (rate: number): number => (peakWeight === 0 ? rate : rate - peakWeight * meanLocalTime(motion));
  const rateSd = (): number => {
    if (peakWeight === 0 || (motion.variance === 0 && !motion.falls)) return 0;
    throw new NoSolution('at the peak the short rate has a local-time term: see the s.d. of a bond yield');
  };
  const ofModel: Formulas = {
    'riskFreeRate.mean': () => meanRate(riskFreeRate),
    'riskFreeRate.sd': rateSd,
    'billRate.mean': () => meanRate(billRate),
    'billRate.sd': rateSd,
    'termSpread.mean': () => longYield(consol.claim()) - meanRate(riskFreeRate),
    'expectedEquityReturn.mean': () => meanRate(riskFreeRate) + average(economy, premium.total),
    'expectedConsolReturn.mean': () => meanRate(riskFreeRate) + average(economy, consolPremium),
    'equityVolatility.rms': () => Math.sqrt(average(economy, variance)),
    ...stationaryPrices('priceDividend', stock, economy),
    ...stationaryPrices('wealthConsumption', wealth, economy),
    ...stationaryPrices('consolPrice', consol, economy),
    priceDividendExponent: () => stock.forEver().exponent,
    consolExponent: () => consol.forEver().exponent,
    hansenJagannathanBound: () => {
      const moments = yearlyMoments(market, 'population', 1);
      return moments['sdf.sd']() / moments['sdf.mean']();
    },
    ...(motion.falls && { 'disasterIntensity.riskNeutral': () => fallMoment(motion, -riskAversion) }),
    ...welfare(preferences, economy, wealth.forEver),
  };

  const { reason } = evaluate(() => wealth.forEver().atPeak);
  return {
    warnings: reason === undefined ? [] : [`${reason} Prices that are finite are still reported.`],
    closedForms: {
      atState: {
        riskFreeRate: affineFunction([riskFreeRate, 0]),
        billRate: affineFunction([billRate, 0]),
        priceDividend: priceOf(stock, pricer),
        wealthConsumption: priceOf(wealth, pricer),
        consolPrice: priceOf(consol, pricer),
        equityPremium: premium.total,
        'equityPremium.consumption': premium.consumption,
        'equityPremium.state': premium.state,
        'equityPremium.jump': premium.jump,
        equityVolatility: (state) => Math.sqrt(variance(state)),
        priceDividendVolatility: ofElasticity(stock, (elasticity) => Math.abs(elasticity) * Math.sqrt(motion.variance)),
        longYield: affineFunction([longYield(consol.claim()), 0]),
      },
      bondPrice: (maturity) => ofDepth(stripPrice(consol.claim(), maturity)),
      stripPrice: (maturity) => ofDepth(stripPrice(stock.claim(), maturity)),
      ofModel,
      moments: (sample, years) => yearlyMoments(market, sample, years),
      infiniteMoment: (series, order, sample) => infiniteMoment(market, series, order, sample),
    },
  };
}
