import { pricedOutcomes, quantitiesOf } from '../../../simulate/figures/curves.js';
import type { YearOptions } from '../../../simulate/figures/options.js';
import { sum } from '../../../src/numerics/stable.js';
import type { Results } from '../../../src/results.js';
import type { Model } from '../../../src/scenario/scenario.js';
import type { State } from '../../../src/state.js';
import { formatCount } from '../../format/digits.js';
import { BLUE, COLOURS, type Figure, plotOrGap, type Series, styleOf, thinned } from '../figure.js';
import { short } from '../units.js';
import { contrastedStates } from './term-structure.js';

const VOLATILITY = /^impliedVolatility\((.*),(.*)\)$/;
/** A volatility whose standard error is a larger share of it than this rests on too few paths to draw. */
const WIDEST_ERROR = 0.1;

/** The prices of next year's outcomes, where the economy has a short list of them. */
export function outcomeFigures(model: Model, state: State): Figure[] {
  const outcomes = pricedOutcomes(model);
  if (outcomes.length < 2) return [];
  const quantities = quantitiesOf(model);
  const series = contrastedStates(model, state).map((today, i): Series => {
    const prices = outcomes.map((outcome) => quantities(`statePrice(${outcome})`, today.state).value ?? 0);
    const points = prices.map((price, y) => ({ x: price > 0 ? price / sum(prices) : null, y }));
    return { name: `today: ${today.name}`, ...styleOf(i), opacity: 0.8, mark: 'points', points };
  });
  const labels = outcomes.map((outcome) =>
    outcome.replace(/^disaster:([\d.]+)$/, (_, size) => `${short(100 * size)}% disaster`),
  );
  const plot = {
    title: "State prices of next year's outcomes",
    caption: 'The price of 1 paid if an outcome happens, over the sum of these prices: its risk-neutral probability.',
    x: { title: 'State price (share of their sum)', log: true },
    y: { title: '', labels },
    series,
  };
  return [plotOrGap(plot, 'no outcome has a price')];
}

export function densityFigure(year: YearOptions | string): Figure {
  const title = 'State prices by the price of equity in a year';
  if (typeof year === 'string') return { title, reason: year };
  const points = year.density.map(({ strike, value }) => ({ x: strike, y: value }));
  return {
    title,
    caption: `The second difference of put prices in the strike, in steps of 0.05, from ${formatCount(year.paths, 'simulated path')}.`,
    x: { title: "Price of equity in a year (share of today's)" },
    y: { title: 'State-price density' },
    series: [{ name: 'simulated', colour: BLUE, mark: 'line', points }],
  };
}

/** From the run's own options if it has two strikes or more, and otherwise from the short run. */
export function smileFigure(own: Results, year: YearOptions | string): Figure {
  const title = 'Implied-volatility smile';
  const quotesIn = (results: Results): { maturity: number; x: number; y: number | null; se: number }[] =>
    Object.entries(results).flatMap(([name, { value, se }]) => {
      const [, maturity, strike] = VOLATILITY.exec(name) ?? [];
      return strike
        ? { maturity: Number(maturity), x: Number(strike), y: value && 100 * value, se: 100 * (se ?? 0) }
        : [];
    });
  let quotes = quotesIn(own);
  let source = "The run's own options";
  if (new Set(quotes.map(({ x }) => x)).size < 2) {
    if (typeof year === 'string') return { title, reason: year };
    quotes = quotesIn(year.results).filter(({ x, y, se }) => x >= 0.5 && y !== null && se < WIDEST_ERROR * y);
    source = `One-year options on ${formatCount(year.paths, 'simulated path')}`;
  }
  const maturities = thinned([...new Set(quotes.map(({ maturity }) => maturity))], COLOURS.length);
  const series = maturities.flatMap((maturity, i) =>
    (['line', 'points'] as const).map((mark) => ({
      name: formatCount(maturity, 'year'),
      ...styleOf(i),
      mark,
      points: quotes.filter((quote) => quote.maturity === maturity),
    })),
  );
  const plot = {
    title,
    caption: `${source}, by Black's formula, with two standard errors to each side.`,
    x: { title: "Strike (share of today's price)" },
    y: { title: 'Implied volatility (% a year)' },
    series,
  };
  return plotOrGap(plot, 'no volatility gives the prices of these options');
}
