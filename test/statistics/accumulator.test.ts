import fc from 'fast-check';
import seedrandom from 'seedrandom';
import * as ss from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { Accumulator } from '#dist/simulate/statistics/accumulator.js';
import { distributionOf } from '#dist/simulate/statistics/distributions.js';
import { estimatesOf } from '#dist/simulate/statistics/estimates.js';
import { axisFor, quantileOf } from '#dist/simulate/statistics/histogram.js';
import { acrossPaths, mergeSummaries, pathValues, totalSums } from '#dist/simulate/statistics/summary.js';
import { Kernel } from '#dist/src/kernel/kernel.js';

/** Feeds paths, each a list of years, to an accumulator. A year holds `excluded` and each series by name. */
function accumulate(paths, { lanes = 256, blocksPerChunk = 1, centres = {}, ...given } = {}) {
  const names = Object.keys(paths[0][0]).filter((name) => name !== 'excluded');
  const series = names.map((name) => ({ name, centre: centres[name] ?? paths[0][0][name] }));
  const layout = { series, years: paths[0].length, batches: 1, horizons: [], observed: {}, ...given };
  const kernel = new Kernel();
  const columns = Object.fromEntries(Object.keys(paths[0][0]).map((name) => [name, kernel.column().fill(Number.NaN)]));
  const logReturns = { equity: kernel.column(), bill: kernel.column() };
  const logPriceDividend = kernel.column();
  const accumulator = new Accumulator(kernel, layout, {
    year: columns,
    logReturns,
    logPriceDividend,
    excluded: columns.excluded,
  });
  const summaries = [];
  for (let first = 0, index = 0; first < paths.length; first += lanes, index++) {
    const block = paths.slice(first, first + lanes);
    accumulator.start(index, block.length);
    for (let t = 0; t < layout.years; t++) {
      for (const [lane, path] of block.entries()) {
        for (const name of Object.keys(columns)) columns[name][lane] = path[t][name];
        logReturns.equity[lane] = Math.log1p(path[t].equityReturn);
        logPriceDividend[lane] = Math.log(path[t].priceDividend);
        logReturns.bill[lane] = Math.log1p(path[t].billReturn);
      }
      accumulator.addYear();
    }
    if ((index + 1) % blocksPerChunk === 0 || first + lanes >= paths.length) summaries.push(accumulator.take());
  }
  const summary = summaries.reduce(mergeSummaries);
  return { summary, estimates: estimatesOf(layout, totalSums(summary), paths.length * layout.batches) };
}

/** Skewed and persistent series. */
function samplePaths(count, years, { seed = 1, excludes = false } = {}) {
  const random = seedrandom.alea(`paths ${seed}`);
  const shock = () => -Math.log(random()) - 1;
  return Array.from({ length: count }, () => {
    let state = shock();
    return Array.from({ length: years }, () => {
      const equityReturn = Math.expm1(0.05 - 0.03 * state + 0.1 * shock());
      const billReturn = 0.01 * random();
      const consumptionGrowth = 0.02 + 0.01 * state + 0.02 * shock();
      state = 0.7 * state + shock();
      const year = { equityReturn, billReturn, excessReturn: equityReturn - billReturn, consumptionGrowth };
      return { ...year, priceDividend: 30 * Math.exp(0.1 * state), ...(excludes && { excluded: +(random() < 0.05) }) };
    });
  });
}

const HORIZONS = [1, 4, 10];

/** The statistics in plain words. */
function plainly(paths) {
  const kept = (name) => paths.flatMap((path) => path.filter((year) => !year.excluded).map((year) => year[name]));
  const standardised = (values, order) => {
    const [mean, sd] = [ss.mean(values), ss.standardDeviation(values)];
    return ss.mean(values.map((value) => ((value - mean) / sd) ** order));
  };
  const windows = (horizon, outcome) =>
    paths.flatMap((path) =>
      path.slice(0, -horizon).flatMap((year, t) => {
        const ahead = path.slice(t + 1, t + 1 + horizon);
        return ahead.some(({ excluded }) => excluded)
          ? []
          : [[Math.log(year.priceDividend), ss.sum(ahead.map(outcome))]];
      }),
    );
  const found = { sharpeRatio: ss.mean(kept('excessReturn')) / ss.sampleStandardDeviation(kept('excessReturn')) };
  for (const name of ['excessReturn', 'priceDividend']) {
    const pairs = paths.flatMap((path) =>
      path.slice(1).flatMap((year, t) => (year.excluded || path[t].excluded ? [] : [[path[t][name], year[name]]])),
    );
    const [earlier, later] = [pairs.map(([a]) => a), pairs.map(([, b]) => b)];
    found[`${name}.mean`] = ss.mean(kept(name));
    found[`${name}.sd`] = ss.sampleStandardDeviation(kept(name));
    found[`${name}.skewness`] = standardised(kept(name), 3);
    found[`${name}.kurtosis`] = standardised(kept(name), 4);
    found[`${name}.autocorrelation`] = ss.sampleCorrelation([...earlier, ...later], [...later, ...earlier]);
  }
  const outcomes = {
    excessReturn: (year) => Math.log((1 + year.equityReturn) / (1 + year.billReturn)),
    consumptionGrowth: (year) => year.consumptionGrowth,
  };
  for (const [name, outcome] of Object.entries(outcomes)) {
    for (const horizon of HORIZONS) {
      const points = windows(horizon, outcome);
      const line = ss.linearRegression(points);
      found[`${name}.slope(${horizon})`] = line.m;
      found[`${name}.rSquared(${horizon})`] = ss.rSquared(points, ss.linearRegressionLine(line));
    }
  }
  return found;
}

describe.each([false, true])('with years left out: %s', (excludes) => {
  test('pooled and per-path statistics equal their plain statements, whatever the blocks and batches', () => {
    const shapes = fc.record({
      count: fc.integer({ min: 1, max: 12 }),
      years: fc.integer({ min: 40, max: 90 }),
      lanes: fc.integer({ min: 1, max: 9 }),
      batches: fc.integer({ min: 1, max: 5 }),
      seed: fc.nat(),
    });
    const property = fc.property(shapes, ({ count, years, lanes, batches, seed }) => {
      const paths = samplePaths(count, years, { seed, excludes });
      const { estimates, summary } = accumulate(paths, { lanes, batches, horizons: HORIZONS });
      for (const [name, value] of Object.entries(plainly(paths)))
        expect(estimates[name].value, name).toBeCloseTo(value, 8);
      for (const [name, value] of Object.entries(plainly(paths.slice(-1)))) {
        expect(pathValues(summary, name)[count - 1], name).toBeCloseTo(value, 6);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test("every standard error is the root of the paths' squared influences, found by adding and removing one", () => {
    const [distinct, copies] = [samplePaths(4, 22, { excludes }), 25];
    const paths = Array(copies).fill(distinct).flat();
    // With 100 times the paths, the error is a tenth, and its term of second order is negligible.
    const { estimates } = accumulate(Array(100).fill(paths).flat(), { horizons: HORIZONS });
    const changes = distinct.map((path, i) => [plainly([...paths, path]), plainly(paths.toSpliced(i, 1))]);
    for (const name of Object.keys(changes[0][0])) {
      const squares = copies * ss.sum(changes.map(([more, fewer]) => ((more[name] - fewer[name]) / 2) ** 2));
      expect((10 * estimates[name].se) / Math.sqrt(squares), name).toBeCloseTo(1, 2);
    }
  });
});

const pathsOf = (...lists) => lists.map((values) => values.map((x) => ({ x })));

test("a mean's standard error is that of the batches' means", () => {
  const values = samplePaths(1, 100)[0].map((year) => year.priceDividend);
  const means = ss.chunk(values, 25).map(ss.mean);
  const { estimates } = accumulate(pathsOf(values), { batches: 4 });
  expect(estimates['x.mean'].se).toBeCloseTo(ss.sampleStandardDeviation(means) / 2, 12);
});

test('the s.d. of two equally likely values, whose first-order error vanishes, has its second-order one', () => {
  const { estimates } = accumulate(pathsOf(...Array.from({ length: 1000 }, (_, i) => [i % 2])));
  // The s.d. is about 1/2 − e² for a normal error e in the mean, and the s.d. of e² is √2 times the variance of e.
  expect(estimates['x.sd'].se / (Math.SQRT2 * estimates['x.mean'].se ** 2)).toBeCloseTo(1, 2);
});

test('a constant series has an s.d. of exactly 0, and no higher moments', () => {
  const { estimates, summary } = accumulate(pathsOf(Array(50).fill(0.2345), Array(50).fill(0.2345)));
  expect(estimates['x.mean']).toMatchObject({ value: 0.2345, se: 0 });
  expect(estimates['x.sd']).toMatchObject({ value: 0, se: 0 });
  for (const moment of ['skewness', 'kurtosis', 'autocorrelation']) {
    expect(estimates[`x.${moment}`].reason).toMatch(/constant/);
  }
  expect([...pathValues(summary, 'x.sd')]).toEqual([0, 0]);
});

test('a path that is constant away from the centre has an s.d. of exactly 0', () => {
  const { summary } = accumulate(pathsOf(Array(999).fill(0.1), Array(999).fill(0.2345)));
  expect([...pathValues(summary, 'x.sd')]).toEqual([0, 0]);
  expect(acrossPaths(summary, 'x.kurtosis').count).toBe(0);
});

test('a large mean costs the variance no digits', () => {
  const { estimates } = accumulate(pathsOf([1e9 + 4, 1e9 + 7], [1e9 + 13, 1e9 + 16]), { lanes: 1 });
  expect(estimates['x.sd'].value ** 2).toBeCloseTo(30, 12);
});

test('a series that is quiet in some blocks is counted in all', () => {
  const quiet = Array(45).fill(0);
  const lists = [quiet, quiet, quiet.with(44, 3), quiet, quiet, quiet, quiet.with(0, 1)];
  const { estimates, summary } = accumulate(pathsOf(...lists), { lanes: 2, observed: { 'x.mean': 0 } });
  expect(estimates['x.sd'].value).toBeCloseTo(ss.sampleStandardDeviation(lists.flat()), 14);
  expect([...pathValues(summary, 'x.mean')]).toEqual(lists.map(ss.mean));
  expect(summary.atOrBelow['x.mean']).toBe(5);
});

test('what overflows is null with a reason', () => {
  const { estimates } = accumulate(pathsOf([1, 2, 1e100], [1, 3, 2]));
  expect(estimates['x.sd'].value).toBeCloseTo(1e100 / Math.sqrt(6), -86);
  expect(estimates['x.kurtosis'].reason).toMatch(/too large/);
});

test('sums are the same to the bit however blocks are shared among chunks', () => {
  const paths = samplePaths(47, 12);
  const [one, ...others] = [1, 3, 5, 24].map((blocksPerChunk) => accumulate(paths, { lanes: 2, blocksPerChunk }));
  for (const other of others) expect(other).toEqual(one);
});

describe('histograms', () => {
  const random = seedrandom.alea('histograms');
  const inHistogram = (values) => {
    const axes = { 'x.mean': axisFor(Float64Array.from(values.slice(0, 256))) };
    const { summary } = accumulate(pathsOf(...values.map((x) => [x])), { axes, blocksPerChunk: 16, centres: { x: 0 } });
    return acrossPaths(summary, 'x.mean');
  };

  test('give quantiles within 0.2% of the range from 5% to 95%', () => {
    const values = Array.from({ length: 20_000 }, () => 1000 - Math.log(random()));
    const ranked = inHistogram(values);
    const [low, middle, high] = ss.quantile(values, [0.05, 0.5, 0.95]);
    expect(ranked.count).toBe(20_000);
    expect(Math.abs(quantileOf(ranked, 0.05) - low)).toBeLessThan(0.002 * (high - low));
    expect(Math.abs(quantileOf(ranked, 0.5) - middle)).toBeLessThan(0.002 * (high - low));
    expect(Math.abs(quantileOf(ranked, 0.95) - high)).toBeLessThan(0.002 * (high - low));
  });

  test('give counts and the extremes exactly, and leave out what is not finite', () => {
    const counts = Array.from({ length: 5000 }, () => Math.floor(-Math.log(random())) / 60);
    const ranked = inHistogram([...counts, Number.NaN, Number.POSITIVE_INFINITY, -1e300, 1e300]);
    expect([0, 0.05, 0.75, 0.9, 1].map((p) => quantileOf(ranked, p))).toEqual([-1e300, 0, 1 / 60, 2 / 60, 1e300]);
    expect(ranked.count).toBe(5002);
  });

  test('become a bounded number of bars for a figure', () => {
    const { edges, shares } = distributionOf(inHistogram(Array.from({ length: 20_000 }, random)));
    expect([edges.length, shares.length]).toEqual([51, 50]);
    expect(ss.sum(shares)).toBeCloseTo(0.996, 3);
    for (const share of shares) expect(Math.abs(share - 0.02)).toBeLessThan(0.004);
  });
});
