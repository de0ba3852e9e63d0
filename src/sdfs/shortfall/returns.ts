import type { Bill } from '../../economies/economy.js';
import { generator, overYear, type Weighting } from '../../economies/gbm-max/depth-grid.js';
import type { GbmMaxEconomy } from '../../economies/gbm-max/economy.js';
import { logGrowthLaw } from '../../economies/gbm-max/moments.js';
import { fallMoment, type Motion, secant } from '../../economies/gbm-max/motion.js';
import {
  endOfYear,
  isSteady,
  observedMotion,
  pastMotion,
  settled,
  type YearlyLaw,
} from '../../economies/gbm-max/yearly-law.js';
import { momentFormulas, type Series, seriesFormulas, seriesOf } from '../../economies/series.js';
import { NoSolution } from '../../errors.js';
import { binomial, binomialSum } from '../../numerics/binomial.js';
import { addScaled, apply, dot } from '../../numerics/linear.js';
import { aboutMean, certain } from '../../numerics/moments.js';
import { remembered } from '../../remembered.js';
import { evaluate, type Formulas } from '../../results.js';
import type { Sample } from '../../sample.js';
import type { CashFlow, Perpetuity, Pricer } from './claim.js';

/** What yearly returns depend on. */
export interface PricedMarket {
  readonly economy: GbmMaxEconomy;
  readonly pricer: Pricer;
  readonly billRate: number;
  readonly bill: Bill;
  readonly dividends: CashFlow;
  readonly dividendVariance: number;
  equity(): Perpetuity;
}

/** A product over a year: exp(rate) × a weighting × (exp(∫1/p) p_end/p_start)^pricePower, where p is P/D. */
interface Product extends Weighting {
  readonly rate: number;
  readonly pricePower: number;
}

/** Turns a function of the depth at the year's end into the mean of a series times it, given the depth at the start. */
type Operator = (atEnd: Float64Array) => Float64Array;

/** Where nothing depends on the depth, one point stands for every state, and no stationary law is needed. */
const ANY_STATE = Float64Array.of(1);
/** A variance below this share of the mean square is rounding. */
const NOISE = 1e-14;
/** A higher moment needs this many times that rounding, to keep some digits. */
const RESOLVED = 1e4;

/** Equity's gross return to one power, times the bill's to another. */
function returnProduct(market: PricedMarket, motion: Motion, ofEquity: number, ofBill: number): Product {
  const { dividends, dividendVariance, billRate, pricer } = market;
  const { defaultProbability, lossShare } = market.bill;
  const tilt = ofEquity * dividends.exposure;
  const inDefault = (j: number): number =>
    (1 - lossShare) ** (ofBill - j) * lossShare ** j * fallMoment(motion, tilt + j);
  return {
    rate: ofEquity * (dividends.drift + ((ofEquity - 1) * dividendVariance) / 2) + ofBill * billRate,
    covariance: ofEquity * dividends.covariance,
    peakWeight: -ofBill * pricer.peakWeight,
    pricePower: ofEquity,
    fallFactor: (logJump) =>
      Math.exp(tilt * logJump) * (1 + defaultProbability * ((1 + lossShare * Math.expm1(logJump)) ** ofBill - 1)),
    fallRate: (1 - defaultProbability) * fallMoment(motion, tilt) + defaultProbability * binomialSum(ofBill, inDefault),
  };
}

function sdfProduct({ decay, riskAversion, peakWeight }: Pricer, motion: Motion, power: number): Product {
  const tilt = -power * riskAversion;
  return {
    rate: -power * decay + tilt * (motion.drift + (tilt * motion.variance) / 2),
    covariance: tilt * motion.variance,
    peakWeight: power * peakWeight,
    pricePower: 0,
    fallFactor: (logJump) => Math.exp(tilt * logJump),
    fallRate: fallMoment(motion, tilt),
  };
}

/** By the Feynman-Kac formula, with the peak as a reflecting boundary. */
function operatorOf(product: Product, { equity }: PricedMarket, motion: Motion, law?: YearlyLaw): Operator {
  const { pricePower } = product;
  const rate = product.rate + product.fallRate - fallMoment(motion, 0);
  if (!Number.isFinite(Math.exp(rate))) throw new NoSolution('it is infinite, or too large to hold');
  if (!law) return ([atEnd]) => Float64Array.of(atEnd * Math.exp(rate + (pricePower && pricePower / equity().atPeak)));
  const prices = law.grid.depths.map((depth) => (pricePower ? equity().price(depth) : 1));
  const matrix = generator(law.grid, motion, product);
  for (let i = 0; i < prices.length; i++) matrix[i][i] += pricePower / prices[i];
  const flow = overYear(matrix);
  return (atEnd) => {
    const priced = atEnd.map((value, i) => value * prices[i] ** pricePower);
    return apply(flow, priced).map((value, i) => (Math.exp(rate) * value) / prices[i] ** pricePower);
  };
}

/** A series that is a product, or a difference of two, less a constant. `power(n)` is the operator of its nth power. */
function productLaw(power: (n: number) => Operator, start: () => Float64Array, less: number, steady: boolean): Series {
  const given = remembered((n: number) => power(n)(start().map(() => 1)));
  const raw = (n: number): number => dot(start(), given(n));
  return {
    mean: () => raw(1) - less,
    central(order) {
      const moment = aboutMean(raw, order);
      if (order > 2 && Math.max(aboutMean(raw, 2) / Math.max(1, raw(2)), 0) ** (order / 2) < RESOLVED * NOISE) {
        throw new NoSolution('the series varies too little for this to be computed');
      }
      const rounding = NOISE * Math.max(1, raw(2));
      if (order > 2 || moment >= rounding) return moment;
      // A grid that gives a negative variance has failed, and two such grids must not be taken to agree on 0.
      return moment > -rounding ? 0 : Number.NaN;
    },
    autocovariance: steady ? () => dot(start(), power(1)(given(1))) - raw(1) ** 2 : undefined,
  };
}

function returnFormulas(market: PricedMarket, sample: Sample, law?: () => YearlyLaw): Formulas {
  const motion = observedMotion(market.economy.motion, sample);
  const steady = !law || isSteady(market.economy.motion, sample);
  const start = (): Float64Array => law?.().start ?? ANY_STATE;
  const operator = (product: Product): Operator => operatorOf(product, market, motion, law?.());
  const returns = remembered((ofEquity: number) =>
    remembered((ofBill: number) => operator(returnProduct(market, motion, ofEquity, ofBill))),
  );
  const excessPower =
    (n: number): Operator =>
    (atEnd) => {
      const total = new Float64Array(atEnd.length);
      for (let j = 0; j <= n; j++) addScaled(total, (-1) ** j * binomial(n, j), returns(n - j)(j)(atEnd));
      return total;
    };
  const sdfPower = remembered((n: number) => operator(sdfProduct(market.pricer, motion, n)));

  const priceLaw = law
    ? endOfYear(law, (depth) => market.equity().price(depth), steady)
    : seriesOf({ moments: () => certain(market.equity().atPeak) });
  return {
    ...seriesFormulas('billReturn', productLaw(returns(0), start, 1, steady)),
    ...seriesFormulas(
      'equityReturn',
      productLaw((n) => returns(n)(0), start, 1, steady),
    ),
    ...seriesFormulas('excessReturn', productLaw(excessPower, start, 0, steady)),
    ...seriesFormulas('priceDividend', priceLaw),
    ...seriesFormulas('sdf', productLaw(sdfPower, start, 0, steady)),
  };
}

/** Why a moment of a yearly series is infinite, if it is. Only a law of sizes with a heavy tail, or δ < 0, does that. */
export function infiniteMoment(
  market: PricedMarket,
  series: string,
  order: number,
  sample: Sample,
): string | undefined {
  const { economy, pricer, dividends } = market;
  const exponent = pricer.peakWeight === 0 ? 0 : Math.min(0, evaluate(() => market.equity().exponent).value ?? 0);
  if (series === 'priceDividend') {
    const past = pastMotion(economy.motion, sample);
    return secant(past, 0) > 0 && secant(past, order * exponent) <= 0
      ? `the price-dividend ratio grows so fast far from the peak that its moment of order ${order} is infinite`
      : undefined;
  }
  const ofEquity = dividends.exposure + exponent;
  const loadings: Record<string, number> = {
    sdf: -pricer.riskAversion,
    equityReturn: ofEquity,
    excessReturn: ofEquity,
  };
  const tilt = order * (loadings[series] ?? 0);
  return fallMoment(observedMotion(economy.motion, sample), tilt) === Infinity
    ? `E (1 − size)^${tilt.toPrecision(4)} diverges, so the moment of order ${order} of ${series} is infinite`
    : undefined;
}

const ORDERS: Readonly<Record<string, number>> = { mean: 1, sd: 2, autocorrelation: 2, skewness: 3, kurtosis: 4 };

/** The exact moments of every yearly series that depends on prices. */
export function yearlyMoments(market: PricedMarket, sample: Sample, years: number): Formulas {
  const { economy, pricer, dividends, dividendVariance } = market;
  const formulas =
    pricer.peakWeight === 0
      ? returnFormulas(market, sample)
      : settled(economy.yearlyLaws(sample, years).map((law) => returnFormulas(market, sample, law)));
  const ifFinite = (name: string): number => {
    const [series, moment] = name.split('.');
    const reason = infiniteMoment(market, series, ORDERS[moment], sample);
    if (reason) throw new NoSolution(reason);
    return formulas[name]();
  };
  const motion = observedMotion(economy.motion, sample);
  return {
    ...momentFormulas({ dividendGrowth: logGrowthLaw(motion, dividends.drift, dividendVariance, dividends.exposure) }),
    ...Object.fromEntries(Object.keys(formulas).map((name) => [name, () => ifFinite(name)])),
  };
}
