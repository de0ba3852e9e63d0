import { readFileSync } from 'node:fs';
import { simulate } from 'disaster-mc/simulate';
import { expect, test } from 'vitest';
import { expectNear } from '../expectations.js';
import { jumpDiffusion, SAMPLES } from './scenarios.js';

const expected = JSON.parse(readFileSync(new URL('../reference/expected.json', import.meta.url), 'utf8'));
const SERIES = [
  'billReturn',
  'equityReturn',
  'excessReturn',
  'priceDividend',
  'dividendGrowth',
  'consumptionGrowth',
  'intensity',
];

function expectWithinErrors(results, names) {
  for (const name of names) {
    const { value, se, closedForm } = results[name];
    // A mean, a skewness or an autocorrelation may be near 0, so each has a scale of its own.
    const scale = /skew|auto/.test(name)
      ? Math.max(1, Math.abs(closedForm))
      : results[name.replace('.mean', '.sd')].value;
    expectNear({ value, se }, closedForm, 0.03 * scale, name);
  }
}

const moments = (series, ...kinds) => series.flatMap((name) => kinds.map((kind) => `${name}.${kind}`));

test.each(SAMPLES)("Wachter's economy simulates to its closed forms under %s", async (sample) => {
  const { results } = await simulate('wachter-2013', { sample, paths: 8000, workers: 1 });
  const reference = expected[`solve wachter-2013 --sample ${sample}`];
  for (const [name, number] of Object.entries(reference)) {
    expect(Math.abs(results[name].value - number), name).toBeLessThan(4 * results[name].se);
  }
  expectWithinErrors(results, [...moments(SERIES, 'mean', 'sd'), 'sdf.mean', 'sharpeRatio']);
});

test('so do higher moments and autocorrelations, with the exact discount factor and a partial default', async () => {
  const source = jumpDiffusion({ mean: 0.15, sizes: [0.04, 0.1], spread: 0.12, reversion: 0.3 });
  const { results } = await simulate(source, { paths: 80_000, years: 20, workers: 1 });
  expectWithinErrors(
    results,
    moments([...SERIES, 'sdf', 'disasters'], 'mean', 'sd', 'skewness', 'kurtosis', 'autocorrelation'),
  );
});

test.each([
  ['a price that rises with the intensity', jumpDiffusion({ power: true, leverage: 1 }), { sample: 'no-disaster' }],
  [
    'lognormal sizes',
    jumpDiffusion({ sizes: { lognormal: { meanLog: -0.15, sdLog: 0.08 } } }),
    { method: 'integration' },
  ],
])('and %s', async (_, source, options) => {
  const { results } = await simulate(source, { ...options, paths: 20_000, years: 10, workers: 1 });
  expectWithinErrors(results, moments([...SERIES, 'sdf'], 'mean', 'sd'));
});

test.each(['population', 'drop-disaster-years', 'disasters-off'])(
  'and jumps that move the state, under %s',
  async (sample) => {
    const set = { 'assets.bill': { defaultProbability: 0.5, lossShare: 0.5 } };
    const { results } = await simulate('self-exciting', { set, sample, paths: 5000, years: 40, workers: 1 });
    expectWithinErrors(results, ['billReturn.mean', 'billReturn.sd', 'sdf.mean']);
  },
);
