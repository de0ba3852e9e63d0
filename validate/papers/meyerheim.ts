import { erratum, type Figure, figure } from './figure.js';
import type { Paper } from './paper.js';
import { columnOf, printedTable, rowFigures } from './printed-table.js';
import { type Fitted, inPrintedUnits, type Settings, type Workbench } from './workbench.js';

/** The baseline of Table 2, and the four columns of Table 3. */
const TABLES_2_AND_3 = printedTable(`
  quantity            baseline  neither  tilt only  disasters only  both
  θ                   3.267     -        75.236     -               3.267
  p (%)               -         -        -          5.27            -
  σr                  0.2       0.2      0.2        0.18            0.2
  equity loss (%)     44        0        0          44              44
  risk-free rate      0.013     0.109    0.013      0.013           0.013
  mean return         0.071     0.111    0.079      0.054           0.071
  s.d. of the return  0.22      0.22     0.22       0.22            0.22
  Sharpe ratio        0.264     0.012    0.3        0.186           0.264
  HJ bound            0.881     0.06     3.251      0.372           0.881
  KL                  0.024     0        1.132      0               0.024
  TV (%)              11        0        75         0               11
  risk-neutral p (%)  13        0        0          13              13
`);

const TABLE_4 = printedTable(`
  γ  ρ     θ      σr    equity loss (%)  KL      TV (%)  risk-neutral p (%)
  3  0.2   3.267  0.2   44               0.024   11      13
  3  0.05  3.267  0.19  47               0.024   11      13
  3  0.8   3.267  0.2   31               0.024   11      13
  1  0.2   5.405  0.2   42               0.102   23      13
  7  0.2   0.461  0.2   29               0.0003  1       18
`);

const TILT = 'sdf.tailAversion';
const RISK_AVERSION = 'sdf.riskAversion';
const PROBABILITY = 'economy.disasters.probability';
const EXPOSURE = 'assets.equity.disasterExposure';
const VOLATILITY = 'assets.equity.volatility';
const CORRELATION = 'assets.equity.correlation';

const ALL_THREE = { [TILT]: [0, 100], [EXPOSURE]: [1, 20], [VOLATILITY]: [0.01, 0.5] } as const;
const RETURN_SD = { 'equityReturn.sd': 0.22 };
const RATE_AND_SD = { 'billReturn.mean': 0.013, ...RETURN_SD };

const RESULTS = {
  'equity loss (%)': 'equityLoss',
  'risk-free rate': 'riskFreeRate',
  'mean return': 'equityReturn.mean',
  's.d. of the return': 'equityReturn.sd',
  'Sharpe ratio': 'sharpeRatio',
  'HJ bound': 'hansenJagannathanBound',
  KL: 'relativeEntropy',
  'TV (%)': 'totalVariation.pinsker',
  'risk-neutral p (%)': 'disasterProbability.riskNeutral',
};

type Column = Record<string, number>;

async function columnAt(bench: Workbench, { set, found }: Fitted): Promise<Column> {
  const parameters = { θ: found[TILT], 'p (%)': found[PROBABILITY], σr: found[VOLATILITY] };
  return inPrintedUnits({ ...parameters, ...(await bench.values(RESULTS, { set })) });
}

/** Each column of Table 3 drops an ingredient, and with it the target for the mean return. */
async function table3(bench: Workbench, baseline: Fitted): Promise<Record<string, Column>> {
  const fitted = async (set: Settings, forRate?: Record<string, [number, number]>): Promise<Column> => {
    const free = { ...forRate, [VOLATILITY]: ALL_THREE[VOLATILITY] };
    return columnAt(bench, await bench.fit({ set, free, observed: forRate ? RATE_AND_SD : RETURN_SD }));
  };
  return {
    neither: await fitted({ [PROBABILITY]: 0, [TILT]: 0 }),
    'tilt only': await fitted({ [PROBABILITY]: 0 }, { [TILT]: [0, 100] }),
    'disasters only': await fitted({ [TILT]: 0, [EXPOSURE]: baseline.found[EXPOSURE] }, { [PROBABILITY]: [0, 0.2] }),
    both: await columnAt(bench, baseline),
  };
}

/** The puzzle as section 3.1 states it: power utility, and no disasters. */
async function puzzle(bench: Workbench, sharpeRatio: number): Promise<Figure[]> {
  const set = { [PROBABILITY]: 0, [TILT]: 0 };
  const { found } = await bench.fit({
    set,
    free: { [RISK_AVERSION]: [0, 100] },
    observed: { hansenJagannathanBound: 0.26 },
  });
  const { volatility, rate } = await bench.values(
    { volatility: 'consumptionGrowth.sd', rate: 'bondYield(1)' },
    { set: { ...set, [RISK_AVERSION]: 65, 'sdf.timePreference': 0 } },
  );
  return [
    figure('Section 3.1', 'Sharpe ratio of the targets', '0.26', sharpeRatio),
    figure('Section 3.1', 'γ for a bound of 0.26', '13', found[RISK_AVERSION]),
    figure('Section 3.1', 'γ at a correlation of 0.2, as 0.26/(ρσ)', '65', 0.26 / (0.2 * volatility)),
    figure('Section 3.1', 'log risk-free rate less δ, at γ = 65', '0.78', rate),
  ];
}

async function figures(bench: Workbench): Promise<Figure[]> {
  const baseline = await bench.fit({ free: ALL_THREE, ranges: [RISK_AVERSION, CORRELATION] });
  const columns = await table3(bench, baseline);
  const table4: Column[] = [];
  for (const { γ, ρ } of TABLE_4) {
    const set = { [RISK_AVERSION]: Number(γ), [CORRELATION]: Number(ρ) };
    table4.push(await columnAt(bench, await bench.fit({ set, free: ALL_THREE })));
  }
  const { discount, share, aversion } = await bench.values(
    { discount: 'discountFactor', share: 'diffusionShare', aversion: 'effectiveRiskAversion' },
    { set: baseline.set },
  );
  const bound = (path: string, end: 'min' | 'max'): number => baseline.admissible[path]?.[end] ?? Number.NaN;
  const untilted = columns['disasters only'];
  const strayPerCent = erratum('18.06', 'The per cent sign is a slip: σr is 0.18, as Table 3 has it.');

  return [
    figure('Table 1', 'β', '0.97', discount),
    ...rowFigures('Table 2', 'baseline', columnOf(TABLES_2_AND_3, 'baseline'), columns.both),
    ...Object.entries(columns).flatMap(([name, ours]) =>
      rowFigures('Table 3', name, columnOf(TABLES_2_AND_3, name), ours),
    ),
    ...TABLE_4.flatMap((row, i) => rowFigures('Table 4', `γ ${row.γ}, ρ ${row.ρ}`, row, table4[i])),
    ...(await puzzle(bench, columns.both['Sharpe ratio'])),
    figure('Section 6.2', "diffusion's share of the return's variance (%)", '92', 100 * share),
    figure('Section 6.2', 'γ + θ', '6.27', aversion),
    figure('Section 6.3', 'θ without disasters', '75', columns['tilt only'].θ),
    figure('Section 6.3', 'p without the tilt (%)', '5.3', untilted['p (%)']),
    figure('Section 6.3', 'σr without the tilt (%)', '0.18', 100 * untilted.σr, strayPerCent),
    figure('Section 6.4', 'largest ρ that fits', '0.9', bound(CORRELATION, 'max')),
    figure('Section 6.4', 'smallest γ that fits', '0.46', bound(RISK_AVERSION, 'min')),
    figure('Section 6.4', 'largest γ that fits', '7.08', bound(RISK_AVERSION, 'max')),
    figure('Section 6.4', 'θ at γ = 1', '5.4', table4[3].θ),
    figure('Section 6.4', 'θ at γ = 7', '0.46', table4[4].θ),
  ];
}

export const meyerheim: Paper = {
  name: 'meyerheim-2025',
  title: 'Meyerheim (2025): tail aversion',
  notes: [
    "Every column is calibrated afresh, from a start away from the paper's answer. The bounds of section 6.4 are where that exact fit ends as γ or ρ moves.",
    'The paper\'s "TV" is Pinsker\'s upper bound on total variation, and is compared as such. The distance itself is the result totalVariation.',
  ],
  leftOut: [{ place: 'Figure 1', entries: 1, reason: 'It plots curves, and prints no numbers.' }],
  cost: 1,
  figures,
};
