import { levenbergMarquardt } from '../../calibrate/search/levenberg-marquardt.js';
import { objective } from '../../calibrate/search/objective.js';
import { erratum, type Figure, figure, needsData, rounding } from './figure.js';
import type { Paper } from './paper.js';
import { printedTable } from './printed-table.js';
import { inPrintedUnits, type Workbench } from './workbench.js';

const TABLE_2 = printedTable(`
  probability  model  data
  0.01         0.946  0.987
  0.05         0.964  0.994
  0.1          0.972  0.999
  0.5          0.991  1.000
`);

/** The data of Table 1C to which γ and α are fitted. */
const DATA = { premium: 5.47, volatility: 20.17, priceDividend: 31.85, rate: 0.56 };

const RESULTS = {
  'premium (%)': 'equityPremium.mean',
  'volatility (%)': 'equityVolatility.rms',
  'return (%)': 'expectedEquityReturn.mean',
  'dividend volatility (%)': 'dividendGrowth.sd',
  'short rate (%)': 'riskFreeRate.mean',
  '3-month yield (%)': 'bondYield(0.25).mean',
  'long yield (%)': 'longYield',
  'long yield s.d. (%)': 'longYield.sd',
  'term spread (%)': 'termSpread.mean',
  'equivalent growth (%)': 'equivalentGrowth',
  'growth cost (%)': 'welfareCost.growth',
  'share of growth (%)': 'welfareCost.shareOfGrowth',
  priceDividend: 'priceDividend.mean',
  priceDividendSd: 'priceDividend.sd',
  δ: 'priceDividendExponent',
  λ: 'peakRatioExponent',
};

type Values = Record<keyof typeof RESULTS, number>;

const PEAK = { peakRatio: 1 };

/** Least squares on relative errors, with the rate read at the peak and the premium over it, as Table 1 reads them. */
async function fittedPreferences(bench: Workbench): Promise<readonly number[]> {
  const names = {
    'return (%)': RESULTS['return (%)'],
    'volatility (%)': RESULTS['volatility (%)'],
    'rate (%)': 'bondYield(0.25)',
    priceDividend: RESULTS.priceDividend,
  };
  const residuals = async ([riskAversion, shortfallAversion]: readonly number[]): Promise<number[]> => {
    const set = { 'sdf.riskAversion': riskAversion, 'sdf.shortfallAversion': shortfallAversion };
    const ours = inPrintedUnits(await bench.values(names, { set, at: PEAK }));
    return [
      (ours['return (%)'] - ours['rate (%)']) / DATA.premium - 1,
      ours['volatility (%)'] / DATA.volatility - 1,
      ours.priceDividend / DATA.priceDividend - 1,
      ours['rate (%)'] / DATA.rate - 1,
    ];
  };
  const axes = [
    { low: 2, high: 8 },
    { low: 0, high: 0.9 },
  ];
  const goal = objective(residuals, axes, { signal: bench.run.signal });
  const steps = { steps: 60, enough: 0, leastGain: 0 };
  return (await levenbergMarquardt(goal, await goal.at([3, 0.3]), steps)).point;
}

async function table1(bench: Workbench, ours: Values): Promise<Figure[]> {
  const [riskAversion, shortfallAversion] = await fittedPreferences(bench);
  const atPeak = 100 * (await bench.value('bondYield(0.25)', { at: PEAK }));
  const lostDigit = erratum('11.05', 'A digit is lost. Section 4.4 has 11.05, and the figures in the text need it.');
  const weights =
    'The paper does not say how it weighs its four targets. Ours minimise squared relative errors, with the rate read at the peak.';
  const notAverage = `The printed rate is no average: it is near the yield at the peak itself, ${atPeak.toFixed(2)}%. The printed premium is near the mean equity return less that yield, ${(ours['return (%)'] - atPeak).toFixed(2)}%. Averaged over the same states, the rate is high and the premium small.`;
  const otherFit =
    'Panel C does not follow from Panel B, and may be left from another calibration. Section 4.3 has the right mean and s.d. of P/D, and the printed volatility is higher than in any state.';
  const cut = rounding(0.01, 'The last digit is cut off, or follows from inputs that were rounded for print.');
  return [
    figure('Table 1A', 'dividend volatility (%)', '1.05', ours['dividend volatility (%)'], lostDigit),
    figure('Table 1B', 'γ', '4.220', riskAversion, needsData(weights, '4.24')),
    figure('Table 1B', 'α', '0.498', shortfallAversion, needsData(weights, '0.504')),
    figure('Table 1C', 'mean equity premium (%)', '4.72', ours['premium (%)'], erratum('0.548', notAverage)),
    figure('Table 1C', 'mean 3-month yield (%)', '0.55', ours['3-month yield (%)'], erratum('4.688', notAverage)),
    figure('Table 1C', 'equity volatility (%)', '12.43', ours['volatility (%)'], erratum('12.314', otherFit)),
    figure('Table 1C', 'mean P/D', '25.25', ours.priceDividend, erratum('26.073', otherFit)),
    figure('Table 1C', 's.d. of P/D', '0.48', ours.priceDividendSd, erratum('0.4658', otherFit)),
    figure('Table 1C', 'long yield (%)', '4.83', ours['long yield (%)'], cut),
    figure('Table 1C', 's.d. of the long yield (%)', '0', ours['long yield s.d. (%)']),
  ];
}

async function table2(bench: Workbench): Promise<Figure[]> {
  const cut = rounding(0.001, 'The quantiles are cut off at three digits, not rounded.');
  const series = needsData('They are of a series of US consumption that the paper does not print.');
  const figures: Figure[] = [];
  for (const { probability, model, data } of TABLE_2) {
    const ours = await bench.value(`peakRatioQuantile(${probability})`);
    const row = [
      figure('Table 2', 'in the model', model, ours, cut),
      figure('Table 2', 'in the data', data, undefined, series),
    ];
    figures.push(...row.map((cell) => ({ ...cell, case: `${probability} quantile of c/h` })));
  }
  return figures;
}

function welfare(ours: Values, lucas: Values): Figure[] {
  const crossTerm =
    "Equation 104 for lifetime utility lacks the Itô term (1 − γ)σ² x u′, which arises because consumption and c/h share a shock. With that term and no discounting, α drops out, and the cost is Lucas's.";
  const inPoints = (values: Values): number => 100 * values['growth cost (%)'];
  return [
    figure('Section 2', 'equivalent growth, α = 0 (%)', '1.83', lucas['equivalent growth (%)']),
    figure('Section 2', 'growth given up, α = 0, basis points', '10', inPoints(lucas)),
    figure('Section 2', 'share of growth given up, α = 0 (%)', '4.96', lucas['share of growth (%)']),
    figure('Section 2', 'equivalent growth (%)', '1.69', ours['equivalent growth (%)'], erratum('1.834', crossTerm)),
    figure('Section 2', 'growth given up, basis points', '24', inPoints(ours), erratum('9.57', crossTerm)),
    figure(
      'Section 2',
      'share of growth given up (%)',
      '12.2',
      ours['share of growth (%)'],
      erratum('4.96', crossTerm),
    ),
  ];
}

/** Equation 25, the paper's approximation to δ. */
function approximateExponent(bench: Workbench): number {
  type Numbers = Record<string, number>;
  const { economy, sdf, assets } = bench.scenario();
  const [consumption, preferences, dividend] = [economy, sdf, assets.equity] as unknown as Numbers[];
  const covariance = dividend.correlation * dividend.volatility * consumption.volatility;
  const drift = consumption.drift - consumption.volatility ** 2 / 2 + covariance;
  return preferences.riskAversion + (preferences.timePreference - dividend.drift) / drift;
}

async function prices(bench: Workbench, ours: Values, lucas: Values): Promise<Figure[]> {
  const farFromPeak = 100 * (await bench.value('bondYield(0.01)', { at: { peakRatio: 0.95 } }));
  const noCorrelation = erratum(
    '0.248',
    "The product γσσD leaves out the correlation of 0.25. The paper's own return and rate, 7.89 and 7.64, differ by 0.25.",
  );
  const misprint = 'The long yield is misprinted, and the spread inherits that. Table 1 has 4.83.';
  const cut = rounding(0.01, 'The approximation gives 3.635, which is cut off.');
  return [
    figure('Section 4', 'rate at every maturity, α = 0 (%)', '7.64', lucas['long yield (%)']),
    figure('Section 4', 'equity premium, α = 0 (%)', '0.99', lucas['premium (%)'], noCorrelation),
    figure('Section 4.1', 'exponent λ of the law of c/h', '84', ours.λ),
    figure('Section 4.2', 'very short yield away from the peak (%)', '7.64', farFromPeak),
    figure('Section 4.2', 'mean short rate (%)', '4.59', ours['short rate (%)']),
    figure('Section 4.2', 'long yield (%)', '4.85', ours['long yield (%)'], erratum('4.835', misprint)),
    figure('Section 4.2', 'mean term spread (%)', '0.26', ours['term spread (%)'], erratum('0.249', misprint)),
    figure('Section 4.3', 'δ', '3.63', ours.δ),
    figure('Section 4.3', 'δ by equation 25', '3.63', approximateExponent(bench), cut),
    figure('Section 4.3', 'P/D at the peak', '27', await bench.value('priceDividend', { at: PEAK })),
    figure('Section 4.3', 'P/D, α = 0', '15', lucas.priceDividend),
    figure('Section 4.3', 'mean P/D', '26.07', ours.priceDividend),
    figure('Section 4.3', 's.d. of P/D', '0.47', ours.priceDividendSd),
    figure('Section 4.4', 'mean equity return (%)', '5.13', ours['return (%)']),
    figure('Section 4.4', 'mean equity return, α = 0 (%)', '7.89', lucas['return (%)']),
    figure('Section 4.4', 'equity volatility, α = 0 (%)', '11.05', lucas['volatility (%)']),
  ];
}

async function figures(bench: Workbench): Promise<Figure[]> {
  const ours = inPrintedUnits(await bench.values(RESULTS));
  const lucas = inPrintedUnits(await bench.values(RESULTS, { set: { 'sdf.shortfallAversion': 0 } }));
  const about = rounding(5, 'The text says "about 30".');
  return [
    ...(await table1(bench, ours)),
    ...(await table2(bench)),
    figure('Section 1', "the data's s.d. of P/D over the model's", '30', 15.09 / ours.priceDividendSd, about),
    ...welfare(ours, lucas),
    ...(await prices(bench, ours, lucas)),
  ];
}

export const guasoniHuberman: Paper = {
  name: 'guasoni-huberman-2015',
  title: 'Guasoni and Huberman (2015): shortfall aversion',
  notes: [
    'Ours are closed forms at the printed γ = 4.22 and α = 0.498. Means are over the stationary law of c/h, consumption over its peak. Two of the errata change the conclusions: the model has neither a low average rate with a high premium, nor a larger cost of fluctuations than power utility.',
  ],
  leftOut: [],
  cost: 1,
  figures,
};
