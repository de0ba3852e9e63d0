import { maturityGrid, quantitiesOf } from '../../../simulate/figures/curves.js';
import type { Results } from '../../../src/results.js';
import { maturityIn } from '../../../src/scenario/result-names.js';
import type { Model } from '../../../src/scenario/scenario.js';
import type { State } from '../../../src/state.js';
import { labelOf } from '../../format/labels.js';
import { type Figure, INK, isDrawn, plotOrGap, type Series, styleOf, thinned } from '../figure.js';
import { scaling, shortValue } from '../units.js';

const CLAIMS = [
  { name: 'bondYield', title: 'Yield curves', unit: 'Zero-coupon yield (% a year)', scale: 100 },
  {
    name: 'stripPrice',
    title: 'Term structure of equity: prices',
    unit: "Strip price over today's dividend",
    scale: 1,
  },
  { name: 'equityYield', title: 'Term structure of equity: yields', unit: 'Equity yield (% a year)', scale: 100 },
];
const NOTES: Readonly<Record<string, string>> = {
  bondYield: 'Default-free bonds, continuously compounded.',
  stripPrice: 'A strip pays the dividend of one date.',
  equityYield: "Minus the log of a strip's price over today's dividend, divided by its maturity.",
};
const MOST_CURVES = 6;
const MOST_POINTS = 100;

/** The state at which prices are given, then others to compare: each discrete value, or both ends of the first state. */
export function contrastedStates({ economy }: Model, state: State): { name: string; state: State }[] {
  if (economy.states.length === 0) return [{ name: 'closed form', state }];
  const [{ name, labels, range }] = economy.states;
  const others = labels ? thinned([...labels.keys()], MOST_CURVES - 1) : range;
  return [...new Set([state[0], ...others])].map((value) => ({
    name: labels ? labels[value] : `${labelOf(name)} ${shortValue(name, value)}`,
    state: state.with(0, value),
  }));
}

/** Near a maturity at which a price explodes, a few points would flatten all the rest. These ends leave them out. */
function bulkOf(series: readonly Series[]): [number, number] | undefined {
  const values = series.flatMap(({ points }) => points.flatMap(({ y }) => y ?? [])).sort((a, b) => a - b);
  const [low, high] = [0.15, 0.85].map((share) => values[Math.floor(share * values.length)]);
  const kept = values.filter((value) => value >= low - (high - low) && value <= high + (high - low));
  const [from, to] = [kept[0], kept[kept.length - 1]];
  const explodes = series.some(({ mark, points }) => mark === 'line' && !points.every(isDrawn));
  return explodes && kept.length < values.length && to > from
    ? [from - (to - from) / 20, to + (to - from) / 20]
    : undefined;
}

/** The curves reach the longest maturity among `names`, the names of the results. */
export function termFigures(model: Model, state: State, names: readonly string[], simulated: Results): Figure[] {
  const maturities = [...new Set(names.flatMap((name) => maturityIn(name) || []))];
  const grid = maturityGrid(model, maturities.length > 0 ? Math.max(...maturities) : 50);
  const quantities = quantitiesOf(model, grid);
  return CLAIMS.map(({ name, title, unit, scale }) => {
    const scaled = scaling(scale);
    const curves = contrastedStates(model, state).map((curve, i): Series => {
      const points = grid.map((x) => ({ x, y: scaled(quantities(`${name}(${x})`, curve.state).value) }));
      return { name: curve.name, ...styleOf(i), mark: 'line', points };
    });
    const points = thinned(maturities, MOST_POINTS).map((x) => {
      const { value, se } = simulated[`${name}(${x})`] ?? {};
      return { x, y: scaled(value), se: scaled(se) };
    });
    const series: Series[] = [...curves, { name: 'simulated ± 2 s.e.', colour: INK, mark: 'points', points }];
    const reasons = grid.flatMap((x) => quantities(`${name}(${x})`, state).reason ?? []);
    const domain = bulkOf(series);
    const caption = [
      NOTES[name],
      ...(reasons.length > 0 && reasons.length < grid.length ? [`The curves end where ${reasons[0]}.`] : []),
      ...(domain ? ['The axis cuts off their last stretch, which the CSV holds.'] : []),
      ...(points.some(isDrawn) && curves.length > 1 ? [`Paths start from ${curves[0].name}.`] : []),
    ].join(' ');
    const plot = { title, caption, x: { title: 'Maturity (years)' }, y: { title: unit, domain }, series };
    return plotOrGap(plot, reasons[0]);
  });
}
