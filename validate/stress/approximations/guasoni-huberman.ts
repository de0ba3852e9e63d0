import type { Subject } from '../../../src/approximation.js';
import type { Model } from '../../../src/scenario/scenario.js';
import { type Discounting, timePreferenceOf } from '../../../src/sdfs/discounting.js';
import type { Entry } from '../subject.js';

/** The paper's symbols. Its formulas know nothing of disasters or a decaying peak, so those count as error. */
interface Terms {
  readonly timePreference: number;
  readonly riskAversion: number;
  readonly shortfallAversion: number;
  readonly drift: number;
  readonly variance: number;
  /** k = α(γ − 1). */
  readonly peakWeight: number;
  /** r0, the rate of power utility. */
  readonly shortRate: number;
  /** R∞, the same at a risk aversion of γ* = γ − k. */
  readonly longYield: number;
  /** γρσσD. */
  readonly premium: number;
  /** y0, the dividend yield of power utility. */
  readonly dividendYield: number;
  /** ε = (β − μD)/(μ − σ²/2 + ρσσD). */
  readonly shift: number;
}

function termsOf({ scenario: { sdf }, economy, equity }: Model): Terms {
  const timePreference = timePreferenceOf(sdf as Discounting);
  const [riskAversion, shortfallAversion] = [sdf.riskAversion, sdf.shortfallAversion] as number[];
  const [drift, variance, covariance] = [economy.growth.drift[0], economy.growth.variance[0], equity.covariance[0]];
  const rateAt = (aversion: number): number => timePreference + aversion * (drift - ((aversion + 1) * variance) / 2);
  const peakWeight = shortfallAversion * (riskAversion - 1);
  return {
    timePreference,
    riskAversion,
    shortfallAversion,
    drift,
    variance,
    peakWeight,
    shortRate: rateAt(riskAversion),
    longYield: rateAt(riskAversion - peakWeight),
    premium: riskAversion * covariance,
    dividendYield: rateAt(riskAversion) - equity.drift[0] + riskAversion * covariance,
    shift: (timePreference - equity.drift[0]) / (drift - variance / 2 + covariance),
  };
}

/** Equation 6, whose two versions differ in `extra`. */
function equivalentGrowth(t: Terms, extra: number): number {
  const odds = t.shortfallAversion / (1 - t.shortfallAversion);
  return t.drift - (t.variance / 2) * (t.riskAversion + odds * (extra + t.timePreference / t.drift));
}

/** Equation 26, whose two versions differ in a sign. */
function peakDividendYield(t: Terms, sign: number): number {
  return t.dividendYield * (1 - (t.peakWeight / t.riskAversion) * (1 + (sign * t.shift) / t.riskAversion));
}

function consolReturn(t: Terms): number {
  return t.longYield + (t.peakWeight ** 2 * t.variance) / 2;
}

interface Row {
  readonly name: string;
  readonly equation: string;
  readonly formula: string;
  readonly quantity: string;
  approximate(terms: Terms): number;
  /** Needed where the quantity is not a result of `solve`. */
  exact?(result: Subject['exact']): number;
  /** A result at a state for which the formula stands too. */
  readonly atState?: string;
}

const PEAK = [1];

const ROWS: readonly Row[] = [
  {
    name: 'equivalent-growth-printed',
    equation: 'equation 6',
    formula: 'μ − (σ²/2)(γ + α/(1 − α) (2(γ − 1) + β/μ))',
    quantity: 'equivalentGrowth',
    approximate: (t) => equivalentGrowth(t, 2 * (t.riskAversion - 1)),
  },
  {
    name: 'equivalent-growth-corrected',
    equation: 'equation 6, with the Itô term that equation 104 lacks',
    formula: 'μ − (σ²/2)(γ + αβ/((1 − α) μ))',
    quantity: 'equivalentGrowth',
    approximate: (t) => equivalentGrowth(t, 0),
  },
  {
    name: 'long-yield',
    equation: 'equation 15',
    formula: 'R∞ = β + γ* μ − γ*(γ* + 1) σ²/2, with γ* = α + (1 − α) γ',
    quantity: 'longYield',
    approximate: (t) => t.longYield,
  },
  {
    name: 'peak-consol-yield',
    equation: 'equation 21',
    formula: 'r0 γ*/γ',
    quantity: 'consolYield.atPeak',
    approximate: (t) => t.shortRate * (1 - t.peakWeight / t.riskAversion),
    exact: (result) => 1 / result('consolPrice', PEAK),
  },
  {
    name: 'mean-consol-yield',
    equation: 'equation 22',
    formula: '1/E(consol price) ≈ R∞',
    quantity: 'consolYield.atMeanPrice',
    approximate: (t) => t.longYield,
    exact: (result) => 1 / result('consolPrice.mean'),
  },
  {
    name: 'exponent',
    equation: 'equation 25',
    formula: 'δ ≈ γ + ε, with ε = (β − μD)/(μ − σ²/2 + ρ σ σD)',
    quantity: 'priceDividendExponent',
    approximate: (t) => t.riskAversion + t.shift,
  },
  {
    name: 'peak-dividend-yield-printed',
    equation: 'equation 26',
    formula: 'y0 (1 − α (1 − 1/γ)(1 + ε/γ))',
    quantity: 'dividendYield.atPeak',
    approximate: (t) => peakDividendYield(t, 1),
    exact: (result) => 1 / result('priceDividend', PEAK),
  },
  {
    name: 'peak-dividend-yield-corrected',
    equation: 'equation 26, with its inner sign reversed',
    formula: 'y0 (1 − α (1 − 1/γ)(1 − ε/γ))',
    quantity: 'dividendYield.atPeak',
    approximate: (t) => peakDividendYield(t, -1),
    exact: (result) => 1 / result('priceDividend', PEAK),
  },
  {
    name: 'equity-return',
    equation: 'equation 30',
    formula: 'R∞ + α² (γ − 1)² σ²/2 + γ ρ σ σD',
    quantity: 'expectedEquityReturn.mean',
    approximate: (t) => consolReturn(t) + t.premium,
  },
  {
    name: 'consol-return',
    equation: 'equation 31',
    formula: 'R∞ + α² (γ − 1)² σ²/2',
    quantity: 'expectedConsolReturn.mean',
    approximate: consolReturn,
  },
  {
    name: 'ratio-volatility',
    equation: 'section B.1',
    formula: 'α |γ − 1| σ',
    quantity: 'priceDividendVolatility.rms',
    exact: (result) => Math.hypot(result('priceDividendVolatility.mean'), result('priceDividendVolatility.sd')),
    atState: 'priceDividendVolatility',
    approximate: (t) => Math.abs(t.peakWeight) * Math.sqrt(t.variance),
  },
];

export const GUASONI_HUBERMAN: readonly Entry[] = ROWS.map((row) => ({
  name: row.name,
  source: `Guasoni and Huberman (2015), ${row.equation}`,
  formula: row.formula,
  compare({ model, exact }) {
    if (model.economy.type !== 'gbm-max' || model.scenario.sdf.type !== 'shortfall') return;
    const comparison = {
      approximate: () => row.approximate(termsOf(model)),
      exact: () => row.exact?.(exact) ?? exact(row.quantity),
    };
    return {
      ofModel: { [row.quantity]: comparison },
      atState: row.atState ? { [row.atState]: comparison.approximate } : {},
    };
  },
}));
