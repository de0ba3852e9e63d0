import { type Allowance, erratum, type Figure, figure, needsData, rounding } from './figure.js';
import type { Paper } from './paper.js';
import { columnOf, printedTable, rowFigures } from './printed-table.js';
import { inPrintedUnits, type Settings, type Workbench } from './workbench.js';

/** Each calibration has two columns: the population, and the years without a disaster. */
const MOMENT_TABLES = printedTable(`
  quantity                     2 all  2 calm  5A all  5A calm  5B all  5B calm  3.2 calm
  mean bill return (%)         0.99   1.36    1.56    1.86     2.74    2.89     2.1
  s.d. of the bill return (%)  3.79   2.00    3.38    1.75     1.58    0.61     1.4
  mean excess return (%)       7.61   8.85    6.82    7.83     5.48    6.06     8.10
  s.d. of equity's return (%)  19.89  17.66   20.13   18.33    16.44   15.69    -
  Sharpe ratio                 0.39   0.49    0.35    0.42     0.34    0.38     0.45
  s.d. of consumption (%)      6.36   1.99    5.86    1.99     3.08    1.99     -
  s.d. of dividends (%)        16.53  5.16    15.24   5.16     8.02    5.16     -
`);

/** Table 2 with our list of disasters, from a separate program. */
const WITH_OUR_LIST = printedTable(`
  quantity                     2 all   2 calm
  mean bill return (%)         1.194   1.560
  s.d. of the bill return (%)  3.670   1.813
  mean excess return (%)       6.970   8.293
  s.d. of equity's return (%)  19.722  17.303
  Sharpe ratio                 0.364   0.472
  s.d. of consumption (%)      6.573   -
`);

/** Regressions on log P/D: of excess returns in Table 3, and of consumption growth in Table 4. */
const REGRESSIONS = printedTable(`
  years  3A slope  3A R²  3B slope  3B R²  4A slope  4A R²
  1      -0.11     0.04   -0.16     0.13   0.02      0.01
  2      -0.22     0.08   -0.30     0.24   0.04      0.02
  4      -0.40     0.15   -0.56     0.41   0.07      0.04
  6      -0.56     0.20   -0.77     0.52   0.10      0.05
  8      -0.69     0.23   -0.95     0.59   0.12      0.06
  10     -0.82     0.26   -1.10     0.63   0.13      0.06
`);

const MOMENTS = {
  'mean bill return (%)': 'billReturn.mean',
  's.d. of the bill return (%)': 'billReturn.sd',
  'mean excess return (%)': 'excessReturn.mean',
  "s.d. of equity's return (%)": 'equityReturn.sd',
  'Sharpe ratio': 'sharpeRatio',
  's.d. of consumption (%)': 'consumptionGrowth.sd',
  's.d. of dividends (%)': 'dividendGrowth.sd',
};

const SAMPLES = [
  { key: 'all', name: 'population', sample: 'population' },
  { key: 'calm', name: 'years with no disaster', sample: 'drop-disaster-years' },
] as const;

const OWN_LIST = 'It depends on the list of disasters, which the paper does not print. Ours uses oecd-consumption.';
const NO_STAND_IN =
  "This panel's disasters are smaller, and are not printed. Our list is no stand-in: even halved, it gives no finite utility at this risk aversion.";

/** The s.d. of n normal draws has a standard error of 1/√(2n) of itself. */
function samplingError(printed: string): Allowance {
  const within = (3 * Number(printed)) / Math.sqrt(2 * 50_000);
  const reason = "It does not depend on the disasters, and is within three standard errors of the paper's simulation.";
  return rounding(Number(within.toPrecision(2)), reason);
}

async function momentTables(bench: Workbench): Promise<Figure[]> {
  const rarer = { 'economy.disasters.intensity.mean': 0.0286 };
  const smaller = { ...rarer, 'sdf.riskAversion': 6, 'economy.disasters.sizes': 0.1 };
  const calibrations = [
    { key: '2', place: 'Table 2', set: {}, reason: OWN_LIST },
    { key: '5A', place: 'Table 5A', set: rarer, reason: OWN_LIST },
    { key: '5B', place: 'Table 5B', set: smaller, reason: NO_STAND_IN },
    { key: '3.2', place: 'Section 3.2, q = 0.6', set: { 'assets.bill.defaultProbability': 0.6 }, reason: OWN_LIST },
  ];
  const figures: Figure[] = [];
  for (const { key, place, set, reason } of calibrations) {
    for (const { key: years, name, sample } of SAMPLES) {
      const [row, expected] = [MOMENT_TABLES, WITH_OUR_LIST].map((table) => columnOf(table, `${key} ${years}`));
      if (Object.keys(row).length === 0) continue;
      const ours = inPrintedUnits(await bench.values(MOMENTS, { set, sample }));
      for (const cell of rowFigures(place, name, row, ours)) {
        const isFreeOfSizes = years === 'calm' && /consumption|dividends/.test(cell.quantity);
        if (isFreeOfSizes) figures.push({ ...cell, allowance: samplingError(cell.printed) });
        else if (reason === NO_STAND_IN) figures.push({ ...cell, ours: undefined, allowance: needsData(reason) });
        else figures.push({ ...cell, allowance: needsData(reason, expected[cell.quantity]) });
      }
    }
  }
  return figures;
}

async function regressions(bench: Workbench): Promise<Figure[]> {
  const size = { paths: 2000, years: 500 };
  const all = await bench.simulated({ ...size, sample: 'population' });
  const calm = await bench.simulated({ ...size, sample: 'drop-disaster-years' });
  const panels = [
    { key: '3A', results: all, series: 'excessReturn' },
    { key: '3B', results: calm, series: 'excessReturn' },
    { key: '4A', results: all, series: 'consumptionGrowth' },
  ];
  return panels.flatMap(({ key, results, series }) =>
    REGRESSIONS.flatMap((row) =>
      Object.entries({ slope: 'slope', 'R²': 'rSquared' }).map(([quantity, statistic]) => {
        const { value, se } = results[`${series}.${statistic}(${row.years})`];
        const printed = row[`${key} ${quantity}`];
        const cell = figure(`Table ${key}`, quantity, printed, value ?? Number.NaN, needsData(OWN_LIST));
        return { ...cell, case: `${row.years}-year horizon`, se: se ?? undefined };
      }),
    ),
  );
}

/** The yearly economy reports what one disaster does to equity. */
const ONE_DISASTER: Settings = {
  economy: { type: 'iid', meanLogGrowth: 0.025, volatility: 0.02, disasters: { probability: 0.0355, sizes: 0.4 } },
  simulation: {},
};

async function text(bench: Workbench): Promise<Figure[]> {
  const ours = inPrintedUnits(
    await bench.values({
      volatility: 'intensity.meanVolatility',
      mean: 'intensity.mean',
      persistence: 'intensity.autocorrelation',
      'premium (%)': 'stripPremium(0)',
      explosion: 'bondExplosionMaturity',
    }),
  );
  const { mean } = ours;
  const none = await bench.value('noDisasterProbability', { set: { 'economy.disasters.intensity': mean }, years: 1 });
  const fall = await bench.value('equityLoss', { set: ONE_DISASTER });
  const { found } = await bench.fit({
    set: { 'simulation.sample': 'disasters-off' },
    free: { 'economy.drift': [0, 0.05] },
    observed: { 'consumptionGrowth.mean': 0.025 },
  });
  const cut = rounding(0.0001, 'The last digit is cut off.');
  const slip = 'Both follow if exp(−0.355) is taken for exp(−0.0355).';
  const wrongSum = erratum('4.70', "Table 1's mean and volatility, 3.55% and 1.15%, add up to 4.70%.");
  return [
    figure('Table 1', 'mean volatility of the intensity', '0.0114', ours.volatility, cut),
    figure('Footnote 3', 'chance of one disaster in a year', '0.0249', none * mean, erratum('0.0343', slip)),
    figure('Footnote 3', 'chance of two', '0.00044', (none * mean ** 2) / 2, erratum('0.00061', slip)),
    figure('Section 2.6', 'premium on the shortest strip (%)', '5.5', ours['premium (%)'], needsData(OWN_LIST)),
    figure('Section 3.1.2', 'intensity one s.d. above its mean (%)', '4.49', 100 * (mean + ours.volatility), wrongSum),
    figure('Section 3.1.2', 'autocorrelation of the intensity', '0.92', ours.persistence),
    figure('Section 3.1.2', "dividends' fall in a disaster of 40% (%)", '74', 100 * fall),
    figure('Footnote 20', 'drift that gives log growth of 2.5% (%)', '2.52', 100 * found['economy.drift']),
    figure('Appendix B', 'years to an infinite bond price', '33', ours.explosion, needsData(OWN_LIST, '36.1')),
  ];
}

export const wachter: Paper = {
  name: 'wachter-2013',
  title: 'Wachter (2013): time-varying disaster risk',
  notes: [
    "The paper draws sizes from Barro and Ursúa's (2008) list of disasters, and does not print it. Ours come from the bundled oecd-consumption: 61 falls of 10% or more in 17 countries, rebuilt from the same consumption series. The paper's list covers more countries. Prices are sensitive to the largest falls, so Table 2's premium is 0.6 points above ours. These figures stand side by side, and are no replication.",
    "The printed moments come from one simulation of 50,000 years, and ours are closed forms. Table 5 has a mean intensity of 2.86%, and its panel B a risk aversion of 6. Section 3.2's q is the bill's chance of default in a disaster. Sections and footnotes are those of the working paper.",
    'Tables 3 and 4 regress excess returns and consumption growth on log P/D. Panel B leaves out windows that hold a disaster. Ours are simulated, on 2,000 paths of 500 years.',
  ],
  leftOut: [],
  cost: 2,
  figures: async (bench) => [...(await momentTables(bench)), ...(await regressions(bench)), ...(await text(bench))],
};
