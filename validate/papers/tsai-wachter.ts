import type { SolveOptions } from '../../src/scenario/solve.js';
import { type Allowance, type Figure, figure, needsData } from './figure.js';
import type { Paper } from './paper.js';
import type { Workbench } from './workbench.js';

const POSITIVE: Allowance = { kind: 'sign', sign: 1 };
const NEGATIVE: Allowance = { kind: 'sign', sign: -1 };

/** The range of the paper's figures. */
const INTENSITIES = Array.from({ length: 11 }, (_, hundredths) => hundredths / 100);

const CURVES = { wealth: 'wealthConsumption', equity: 'priceDividend', premium: 'equityPremium.state' };

type Point = Record<keyof typeof CURVES, number>;

async function curves(bench: Workbench, method: SolveOptions['method'], intensities = INTENSITIES): Promise<Point[]> {
  const points: Point[] = [];
  for (const intensity of intensities) points.push(await bench.values(CURVES, { method, at: { intensity } }));
  return points;
}

/** In per cent of the second curve. */
function gaps(first: readonly Point[], second: readonly Point[], name: keyof Point): number[] {
  return first.map((point, i) => 100 * (point[name] / second[i][name] - 1));
}

/** The least intensity, in steps of 0.001, at which the log-linear premium is the higher. */
async function crossing(bench: Workbench): Promise<number> {
  const low = Array.from({ length: 20 }, (_, i) => (i + 1) / 1000);
  const excess = gaps(await curves(bench, 'log-linear', low), await curves(bench, 'integration', low), 'premium');
  return low[excess.findIndex((gap) => gap > 0)] ?? Number.NaN;
}

async function figureStatements(bench: Workbench): Promise<Figure[]> {
  const exact = await curves(bench, 'exact');
  const integration = await curves(bench, 'integration');
  const logLinear = await curves(bench, 'log-linear');
  const wealthError = Math.max(...gaps(integration, exact, 'wealth').map(Math.abs));
  const finer = gaps(integration, exact, 'equity');
  const coarser = gaps(logLinear, exact, 'equity').map((gap, i) => Math.abs(gap) - Math.abs(finer[i]));
  const highest = Math.max(...gaps(logLinear, integration, 'equity'));
  const premia = integration.map(({ premium }) => 100 * premium);
  const bends = premia.slice(2).map((next, i) => next - 2 * premia[i + 1] + premia[i]);
  const bySizes = needsData('The error grows with the disasters, and the paper does not print their sizes.');
  const notEverywhere = needsData(
    'With our sizes it holds from this intensity up. Below that, the log-linear premium is too low.',
  );
  return [
    figure('Figure 1A', 'largest error of the approximate W/C (%)', 'hardly visible', wealthError, bySizes),
    figure(
      'Figure 1B',
      "log-linear P/D's error less integration's, least (%)",
      'coarser',
      Math.min(...coarser),
      POSITIVE,
    ),
    figure('Figure 2A', "log-linear P/D above integration's, most (%)", 'too low', highest, NEGATIVE),
    figure('Figure 2B', 'second difference of the λ-premium, most (%)', 'concave', Math.max(...bends), NEGATIVE),
    figure(
      'Figure 2B',
      'λ from which the log-linear premium is higher',
      'too high',
      await crossing(bench),
      notEverywhere,
    ),
  ];
}

async function figures(bench: Workbench): Promise<Figure[]> {
  const names = {
    slope: 'valueSlope.intensity',
    part: 'equityPremium.state',
    whole: 'equityPremium',
    volatility: 'equityVolatility.diffusive',
    wealth: 'wealthConsumption.strips',
  };
  const ours = await bench.values(names, { method: 'integration' });
  const unit = await bench.values(names, { set: { 'sdf.eis': 1 } });
  const share = needsData('The share depends on the sizes of disasters, which the paper does not print.');
  const gain = 100 * (ours.volatility - unit.volatility);
  return [
    figure('After Corollary 14', 'W/C as a sum of strips at an EIS of 1, which is 1/β', '100.0000', unit.wealth),
    figure('Section 4', 'slope b of the value function', 'negative', ours.slope, NEGATIVE),
    figure('Section 4', 'volatility at an EIS of 2 less that at 1 (%)', 'higher', gain, POSITIVE),
    figure('Section 4', "λ-premium's share of the premium (%)", 'about half', (100 * ours.part) / ours.whole, share),
    ...(await figureStatements(bench)),
  ];
}

export const tsaiWachter: Paper = {
  name: 'tsai-wachter-2017',
  title: 'Tsai and Wachter (2017): long-lived securities',
  notes: [
    'The paper prints no numerical results and no sizes of disasters, so its statements are tested, on the falls of 15% or more in oecd-consumption. A statement matches if our number has the sign that it needs. Those on the figures cover intensities from 0 to 0.1, in steps of 0.01, and the others the mean intensity.',
  ],
  leftOut: [],
  cost: 1,
  figures,
};
