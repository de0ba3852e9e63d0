import { type Quantities, quantitiesOf, stateGrid } from '../../../simulate/figures/curves.js';
import type { Results } from '../../../src/results.js';
import type { Model } from '../../../src/scenario/scenario.js';
import type { State } from '../../../src/state.js';
import { labelOf } from '../../format/labels.js';
import { type Axis, type Figure, INK, isDrawn, MOST_LABELS, type Series, styleOf, thinned } from '../figure.js';
import { capitalised, scaling, unitOf } from '../units.js';

/** A figure of closed forms against a state. */
interface Panel {
  readonly title: string;
  readonly unit: string;
  readonly scale: number;
  /** A single one is drawn under each method. */
  readonly names: readonly string[];
  /** It is left out in silence if this result does not exist. */
  readonly needs?: string;
}

const PER_CENT = '% a year';
const LABELS: Readonly<Record<string, string>> = {
  equityPremium: 'total',
  'equityPremium.consumption': 'consumption risk',
  'equityPremium.state': 'state risk',
  'equityPremium.jump': 'jump risk',
  'bondYield(0.25)': 'three-month yield',
  equityVolatility: 'volatility',
  conditionalSharpe: 'Sharpe ratio',
};

function single(name: string, needs?: string, title = labelOf(name)): Panel {
  const unit = unitOf(name, title);
  return { title, unit: unit.title, scale: unit.of(1), names: [name], needs };
}

function panelsOf(hasMethods: boolean): Panel[] {
  const parts = ['', '.consumption', '.state', '.jump'].map((part) => `equityPremium${part}`);
  const rates = ['expectedEquityReturn', 'dividendYield', 'riskFreeRate', 'bondYield(0.25)'];
  const risk = ['equityVolatility', 'conditionalSharpe'];
  return [
    single('priceDividend'),
    { title: 'equity premium', unit: `Equity premium (${PER_CENT})`, scale: 100, names: parts },
    { title: 'returns and yields', unit: `Rate (${PER_CENT})`, scale: 100, names: rates },
    { title: 'risk of equity', unit: 'Volatility or Sharpe ratio (decimal, yearly)', scale: 1, names: risk },
    single('wealthConsumption', 'wealthConsumption'),
    ...(hasMethods ? [single('equityPremium.state', 'equityPremium.state', 'premium for state risk')] : []),
  ];
}

interface Setting {
  readonly methods: readonly { method: string; quantities: Quantities }[];
  readonly model: Model;
  readonly state: State;
  readonly simulated: Results;
}

function panelFigure(panel: Panel, index: number, { methods, model, state, simulated }: Setting): Figure[] {
  const variable = model.economy.states[index];
  const { name, labels } = variable;
  const across = unitOf(name);
  const grid = thinned(stateGrid(variable, state[index]), 100);
  const scaled = scaling(panel.scale);
  const [{ quantities: own }] = methods;
  const [first] = panel.names;
  const curves =
    panel.names.length === 1
      ? methods.map(({ method, quantities }) => ({ label: method, result: first, quantities }))
      : panel.names.map((result) => ({ label: LABELS[result] ?? labelOf(result), result, quantities: own }));
  const series = curves
    .map(({ label, result, quantities }) => ({
      name: label,
      points: grid.map((x) => ({ x: across.of(x), y: scaled(quantities(result, state.with(index, x)).value) })),
    }))
    .filter(({ points }) => points.some(isDrawn))
    .map((curve, i): Series => ({ ...curve, ...styleOf(i), mark: labels ? 'points' : 'line' }));

  const title = `${capitalised(panel.title)} against ${labels ? 'the state' : labelOf(name)}`;
  if (series.length === 0) return panel.needs ? [] : [{ title, reason: own(first, state).reason ?? 'it has no value' }];
  if (simulated[first]?.value) {
    const point = { x: across.of(state[index]), y: scaled(simulated[first].value), se: scaled(simulated[first].se) };
    series.push({ name: 'simulated ± 2 s.e.', colour: INK, mark: 'points', points: [point] });
  }
  const x: Axis = labels ? { title: "Today's state", ...(labels.length <= MOST_LABELS && { labels }) } : across;
  const caption = [
    labels
      ? 'Closed forms in each state.'
      : 'Closed forms over the range where the state spends about 99% of its time.',
    ...(state.length > 1 ? ['The other states stay where the prices are given.'] : []),
    ...(series.some(({ points }) => !points.every(isDrawn)) ? ['Where a value is missing, it does not exist.'] : []),
  ].join(' ');
  return [{ title, caption, x, y: { title: panel.unit }, series }];
}

/** The first of `methods` is the model's own. */
export function stateFigures(
  methods: readonly { method: string; model: Model }[],
  state: State,
  simulated: Results,
): Figure[] {
  const [{ model }] = methods;
  const title = 'Prices against the state';
  if (!model.sdf.closedForms?.atState) return [{ title, reason: 'this SDF has no closed forms' }];
  const moving = model.economy.states.flatMap(({ range, labels }, i) => (labels || range[0] < range[1] ? i : []));
  if (moving.length === 0) return [{ title, reason: 'this economy has no state that moves' }];
  const solved = methods.map(({ method, model: one }) => ({ method, quantities: quantitiesOf(one, [0.25]) }));
  const setting = { methods: solved, model, state, simulated };
  return moving.flatMap((index) => panelsOf(methods.length > 1).flatMap((panel) => panelFigure(panel, index, setting)));
}
