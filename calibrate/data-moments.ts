import { mean, sampleStandardDeviation } from 'simple-statistics';
import type { Results } from '../src/results.js';
import { bootstrapErrors, sdOfSums, withErrors } from './bootstrap.js';
import type { Annual } from './data/annual.js';
import type { Series } from './data/panel.js';
import { logGrowth } from './episodes.js';

type ByYear = ReadonlyMap<number, number>;

/** One country's moments, under the names that `observed` takes. Returns are simple, net and real. */
export function dataMoments(series: Series, seed: string | number, warnings: string[]): Results {
  const equity = realReturns(series.equity, series.priceIndex);
  const bill = realReturns(series.bill, series.priceIndex);
  const excess = equity && bill && both(equity, bill, (risky, safe) => risky - safe);
  const growth =
    series.valueWithBase && new Map(logGrowth(series.valueWithBase).map(({ year, growth }) => [year, growth]));
  if ((equity || bill) && !series.priceIndex) {
    warnings.push('The returns are taken as real. If they are nominal, name a price index with --price-index.');
  }
  if (equity && bill && equity.size !== bill.size) {
    warnings.push(
      `Equity has ${equity.size} years of returns and the bill ${bill.size}. To match them, set --from and --to.`,
    );
  }
  const named = Object.entries({
    consumptionGrowth: growth,
    billReturn: bill,
    equityReturn: equity,
    excessReturn: excess,
  });
  return Object.assign({}, ...named.map(([name, values]) => values && moments(name, values, seed)));
}

function byYear({ years, values }: Annual, shift = 0): ByYear {
  return new Map(years.map((year, at) => [year + shift, values[at]]));
}

/** Joins two series in the years that they share. */
function both(first: ByYear, second: ByYear, join: (first: number, second: number) => number): ByYear {
  const shared = [...first].filter(([year]) => second.has(year));
  return new Map(shared.map(([year, value]) => [year, join(value, second.get(year) as number)]));
}

function realReturns(nominal?: Annual, prices?: Annual): ByYear | undefined {
  if (!nominal || !prices) return nominal && byYear(nominal);
  const inflation = both(byYear(prices), byYear(prices, 1), (now, before) => now / before);
  return both(byYear(nominal), inflation, (net, gross) => (1 + net) / gross - 1);
}

function moments(name: string, series: ByYear, seed: string | number): Results {
  const values = [...series.values()];
  const named = <T>(average: T, sd: T, ratio: T): Record<string, T> => ({
    [`${name}.mean`]: average,
    [`${name}.sd`]: sd,
    ...(name === 'excessReturn' && { sharpeRatio: ratio }),
  });
  const tooFew = 'it takes two years of data';
  if (values.length < 2) return withErrors(named(tooFew, tooFew, tooFew), {});

  const [average, sd] = [mean(values), sampleStandardDeviation(values)];
  const errors = bootstrapErrors(
    values.map((value) => [1, value - average, (value - average) ** 2]),
    ([count, sum, squares]) => {
      const [drawnMean, drawnSd] = [average + sum / count, sdOfSums(count, sum, squares)];
      return named(drawnMean, drawnSd, drawnMean / drawnSd);
    },
    { seed, serial: true },
  );
  return withErrors(
    named<number | string>(average, sd, sd > 1e-12 ? average / sd : 'the excess return never varies'),
    errors,
  );
}
