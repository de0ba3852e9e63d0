import { bestDisappointment, CURVATURE, DISAPPOINTMENT, histogram, momentsAt, singleSize } from './dolmas-model.js';
import { erratum, type Figure, figure, rounding } from './figure.js';
import type { Workbench } from './workbench.js';

/** Section 2.3's gamble: a bad outcome with chance 1%, and one good one. */
async function gamble(bench: Workbench): Promise<Figure[]> {
  const economy = {
    type: 'chain',
    states: [{ name: 'good', growth: 0.02 }],
    transitions: [[1]],
    disasters: { probability: 0.01, sizes: 0.25 },
  };
  const distorted = async (weight: number): Promise<number> =>
    100 *
    (await bench.value('disasterProbability.distorted', { set: { economy, 'sdf.eis': 1, [DISAPPOINTMENT]: weight } }));
  const [atThree, atNine] = [await distorted(3), await distorted(9)];
  return [
    figure('Section 2.3', 'a chance of 1%, distorted by θ = 0.4 (%)', '1.4', await distorted(0.4)),
    figure('Section 2.3', 'a chance of 1%, distorted by θ = 1 (%)', '2', await distorted(1)),
    figure('Section 2.3', 'a chance of 1%, distorted by θ = 3 (%)', '3.9', atThree),
    figure('Section 2.3', 'a chance of 1%, distorted by θ = 9 (%)', '9.2', atNine),
    figure('Section 2.3', 'the distorted chance at θ = 3 over that at θ = 9', '0.4', atThree / atNine),
  ];
}

async function singleSizeRemarks(bench: Workbench): Promise<Figure[]> {
  const calm = { ...singleSize(0), [DISAPPOINTMENT]: 0 };
  const { mean, sd, autocorrelation, premium } = await bench.values(
    {
      mean: 'grossGrowth.mean',
      sd: 'grossGrowth.sd',
      autocorrelation: 'grossGrowth.autocorrelation',
      premium: 'excessReturn.mean',
    },
    { set: calm },
  );
  const [deep, shallow] = [singleSize(0.01, 0.36), singleSize(0.01, 0.02)];
  const returns = [deep, shallow].map((set) => momentsAt(bench, { ...set, [DISAPPOINTMENT]: 0 }));
  const [before, after] = await Promise.all(returns);
  const tooLarge = erratum(
    '1.57',
    "The rise is overstated for the samples without disasters that the paper's tables use. With disasters in the sample it is 2.26.",
  );
  return [
    figure('Section 3', 'mean of gross growth', '1.018', mean),
    figure('Section 3', 's.d. of growth', '0.036', sd),
    figure('Section 3', 'autocorrelation of growth', '-0.14', autocorrelation),
    figure('Footnote 18', 'premium with p = 0 and θ = 0 (%)', '2', 100 * premium),
    figure('Section 3.2', 'best θ for a fall of 36%', '0.04', await bestDisappointment(bench, deep)),
    figure('Section 3.2', 'best θ for a fall of 2%', '2.4', await bestDisappointment(bench, shallow)),
    figure(
      'Section 3.2',
      'rise in E Rd between them, θ = 0 (%)',
      '2.5',
      after['E Rd (%)'] - before['E Rd (%)'],
      tooLarge,
    ),
  ];
}

async function histogramRemarks(bench: Workbench): Promise<Figure[]> {
  // A risk-neutral investor's state prices are in the proportions of the probabilities.
  const { mean, third, all } = await bench.values(
    { mean: 'disasterSize.mean', third: 'statePrice(disaster:0.27)', all: 'statePrice(disaster)' },
    { set: { 'economy.disasters.sizes': 'barro-2006', sdf: { type: 'power', discountFactor: 0.9, riskAversion: 0 } } },
  );
  const { least, most, discount } = await bench.values(
    { least: 'disasterSize.min', most: 'disasterSize.max', discount: 'stateDiscount(high)' },
    { set: { ...histogram(0.017, 0.0725), [DISAPPOINTMENT]: 0, [CURVATURE]: 0 }, at: { state: 'low' } },
  );
  const twoErrors = (2 * 4.36) / Math.sqrt(2 * 78);
  const roundedEarly = rounding(0.1, 'It follows if the largest relative size is first rounded to 2.16.');
  const rough = rounding(0.1, 'The paper calls the band rough, and rounds it outwards.');
  const notBeta = erratum(
    '0.761',
    'The footnote puts these state prices near β times the probabilities. But an EIS of 0.1 discounts expected growth heavily, even with no aversion to risk.',
  );
  return [
    figure('Table 6', 'third size over the mean', '0.94', 0.27 / mean),
    figure('Table 6', 'frequency of the third size', '0.05', third / all),
    figure('Footnote 21', '60 disasters in 3,500 years (%)', '1.7', (100 * 60) / 3500),
    figure('Footnote 21', 'mean size (%)', '29', 100 * mean),
    figure('Footnote 25', 'sd Rf less two standard errors (%)', '3.6', 4.36 - twoErrors, rough),
    figure('Footnote 25', 'sd Rf plus two standard errors (%)', '5.1', 4.36 + twoErrors, rough),
    figure('Section 4.2.2', 'smallest disaster at b = 0.0725 (%)', '4.3', 100 * least),
    figure('Section 4.2.2', 'largest disaster at b = 0.0725 (%)', '15.7', 100 * most, roundedEarly),
    figure('Footnote 28', 'discount factor from low to high growth, θ = α = 0', '0.97', discount, notBeta),
  ];
}

/** The numbers in Dolmas's text that need no search of the grid. */
export async function dolmasText(bench: Workbench): Promise<Figure[]> {
  return [...(await gamble(bench)), ...(await singleSizeRemarks(bench)), ...(await histogramRemarks(bench))];
}
