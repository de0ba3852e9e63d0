import { solve } from 'disaster-mc';
import { simulate } from 'disaster-mc/simulate';
import { expect, test } from 'vitest';
import { heatMap } from '#dist/cli/report/sections/heat-map.js';
import { sectionsOf } from '#dist/cli/report/sections/index.js';

async function figuresOf(output, options = {}) {
  const sections = await sectionsOf(output, options);
  return Object.fromEntries(sections.flatMap(({ figures }) => figures.map((figure) => [figure.title, figure])));
}

const pointsOf = (figure, name) => figure.series.find((series) => series.name === name).points;

test('each histogram is that of its own sample, in per cent, with the observed value marked', async () => {
  const run = (sample) => simulate('meyerheim-2025', { paths: 4000, sample });
  const [population, calm] = [await run('population'), await run('no-disaster')];
  const figure = (await figuresOf(population))['Mean equity return across samples'];
  for (const [name, { results }] of [
    ['60 years with disasters', population],
    ['60 years with no disaster', calm],
  ]) {
    const total = (f) => pointsOf(figure, name).reduce((sum, { x, x2, y }) => sum + f((x + x2) / 2) * y * (x2 - x), 0);
    expect(total(() => 1)).toBeCloseTo(0.996, 2);
    expect(total((x) => x) / total(() => 1)).toBeCloseTo(100 * results['equityReturn.mean'].value, 1);
  }
  expect(pointsOf(figure, 'observed: 7.10%')[0].x).toBeCloseTo(7.1, 12);
});

test('the marks on sample paths are at the years in which consumption collapses', async () => {
  const output = await simulate('meyerheim-2025', { paths: 50, set: { 'economy.disasters.probability': 0.05 } });
  const figure = (await figuresOf(output))['Consumption: sample paths'];
  const collapses = [0, 1, 2].flatMap((path) =>
    pointsOf(figure, `path ${path}`).filter(({ y }, i, points) => y < 0.85 * (points[i - 1]?.y ?? 1)),
  );
  expect(collapses.length).toBeGreaterThan(3);
  expect(pointsOf(figure, 'disaster')).toEqual(collapses);
});

test('curves against the state are what solve gives there, by each method', async () => {
  const figure = (await figuresOf(solve('tsai-wachter-2017')))['Price-dividend ratio against intensity'];
  for (const method of ['exact', 'integration', 'log-linear']) {
    const { x, y } = pointsOf(figure, method)[27];
    const { results } = solve('tsai-wachter-2017', { method, at: { intensity: x / 100 }, results: ['priceDividend'] });
    expect(y).toBeCloseTo(results.priceDividend.value, 9);
  }
});

test("a yield curve ends where the bond's price explodes, and says so", async () => {
  const output = solve('wachter-2013');
  const figure = (await figuresOf(output))['Yield curves'];
  const explosion = output.results.bondExplosionMaturity.value;
  for (const { x, y } of figure.series[0].points) expect(y === null).toBe(x > explosion);
  expect(figure.caption).toContain('infinite beyond 36.1 years');
});

test('without disasters the smile is flat, and the state prices sum to the price of a bond', async () => {
  const economy = { type: 'iid', meanLogGrowth: 0.02, volatility: 0.1 };
  const output = solve({ version: 1, economy, sdf: { type: 'power', timePreference: 0.05, riskAversion: 2 } });
  const figures = await figuresOf(output);
  const smile = pointsOf(figures['Implied-volatility smile'], '1 year').filter(({ x }) => Math.abs(x - 1) < 0.22);
  expect(smile).toHaveLength(9);
  for (const { y, se } of smile) {
    expect(Math.abs(y - 10)).toBeLessThan(4 * se);
    expect(se).toBeLessThan(0.02 * y);
  }
  const density = pointsOf(figures['State prices by the price of equity in a year'], 'simulated');
  expect(density.reduce((sum, { y }) => sum + 0.05 * y, 0)).toBeCloseTo(output.results['bondPrice(1)'].value, 2);
  expect(figures['Prices against the state'].reason).toMatch(/no state/);
});

test('each of several states has its own figures', async () => {
  const titles = Object.keys(await figuresOf(solve('long-run-risk', { maturities: [5] })));
  expect(titles).toEqual(
    expect.arrayContaining(['Equity premium against trend', 'Equity premium against uncertainty']),
  );
});

test('a plug-in with no closed forms gets words in place of their figures', async () => {
  const plugin = {
    name: 'bare',
    parameters: {},
    create: () => ({
      logIncrement(step, out) {
        for (let i = 0; i < step.size; i++) out[i] = -0.1 * step.dt - step.logGrowth[i];
      },
    }),
  };
  const scenario = {
    version: 1,
    economy: { type: 'iid', meanLogGrowth: 0.02, volatility: 0.1 },
    sdf: { type: 'bare' },
  };
  const options = { plugins: [plugin] };
  const figures = await figuresOf(solve(scenario, options), options);
  expect(figures['Yield curves'].reason).toMatch(/no closed form/);
  expect(figures['Implied-volatility smile'].series).toHaveLength(2);
});

test('a heat map has its contour between the cells that hold and the rest, and marks those with no solution', () => {
  const axes = ['a', 'b'].map((name) => ({ name, kind: 'parameter', values: [0, 1, 2], own: 1 }));
  const errors = [0, 0, 0, 0.005, -0.02, 0.02, null, null, null];
  const rows = errors.map((relativeError) => ({
    approximation: 'rule',
    quantity: 'sdf',
    relativeError,
    ...(relativeError === null && { missing: 'model' }),
  }));
  const figure = heatMap(rows, { axes, tolerance: 0.01 }, 50);
  expect(pointsOf(figure, 'no solution')).toEqual([{ x: 1.5, x2: 2.5, y: -0.5, y2: 2.5 }]);
  expect(pointsOf(figure, 'to 3%')).toEqual([{ x: 0.5, x2: 1.5, y: 0.5, y2: 2.5 }]);
  expect(pointsOf(figure, '1% tolerance')).toEqual([
    { x: 0.5, x2: 0.5, y: 0.5, y2: 2.5 },
    { x: 1.5, x2: 1.5, y: -0.5, y2: 0.5 },
    { x: 0.5, x2: 1.5, y: 0.5, y2: 0.5 },
  ]);
});
