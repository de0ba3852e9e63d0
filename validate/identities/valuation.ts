import { integrate, panels } from '../../src/numerics/quadrature.js';
import { sum } from '../../src/numerics/stable.js';
import { evaluate } from '../../src/results.js';
import type { Model } from '../../src/scenario/scenario.js';
import { affineAt, type State, type StateFunction } from '../../src/state.js';
import type { Finding } from '../check.js';
import type { Rebuild } from '../scenario/section.js';
import { approximationIn } from '../scenario/section.js';
import { visitedState } from '../scenario/states.js';
import { equality, worst } from './exact.js';

/** Strips are summed in three spans of this many years, which any short cycle of a chain divides. */
const SPAN = 120;
/** The first span's panels crowd towards 0, where a strip may go like √T. */
const EARLY_EDGES = [0, 1 / 64, 1 / 2, 4, 15, 45, SPAN];
/** The points in a panel, and those of a cruder rule that shows the error, as at a kink. */
const NODES = { fine: 6, crude: 4 };
const MARGIN = 3;
/** Near the edge of existence strips may fall as a power of maturity, and a tail above this share cannot be trusted. */
const UNSETTLED = 0.2;
/** At a kink, which a path with no noise meets at a set date, the two rules may agree by chance. */
const KINK = { variance: 1e-4, error: 2e-3 };
const STATES_TRIED = 4;

function spanValue({ economy }: Model, strip: (maturity: number) => number, span: number, nodes: number): number {
  const from = span * SPAN;
  if (economy.time === 'yearly') return sum(Array.from({ length: SPAN }, (_, i) => strip(from + i + 1)));
  return integrate(panels(span === 0 ? EARLY_EDGES : [from, from + SPAN], nodes), strip);
}

/** The strips beyond the last span are taken to fall as they did over it. The span before says how far that may err. */
function equityAsStrips(model: Model, ratio: StateFunction, state: State): Finding[] {
  const forms = model.sdf.closedForms;
  const stripPrice = forms?.stripPrice?.bind(forms);
  if (!stripPrice || evaluate(() => ratio(state)).value === null) return [];
  const valued = (span: number, nodes = NODES.fine): number =>
    evaluate(() => spanValue(model, (maturity) => stripPrice(maturity)(state), span, nodes)).value ?? Number.NaN;
  const spans = [0, 1, 2].map((span) => valued(span));
  const ruleError = spans.map((value, span) => Math.abs(value - valued(span, NODES.crude)));
  const tail = (decay: number): number => (spans[2] === 0 ? 0 : (spans[2] * decay) / Math.max(1 - decay, 0));
  const [beyond, earlier] = [tail(spans[2] / spans[1]), tail(spans[1] / spans[0])];
  const { time, growth } = model.economy;
  const kinks = time === 'continuous' && affineAt(growth.variance, state) < KINK.variance ? KINK.error * spans[0] : 0;
  const slack = MARGIN * (Math.abs(beyond - earlier) + sum(ruleError)) + kinks;
  if (!Number.isFinite(slack)) return [];
  const total = (): number => sum(spans) + beyond;
  const approximation = approximationIn(model, 'priceDividend');
  const found = equality('priceDividend is the sum of the strips', () => ratio(state), total, slack);
  const doubt =
    beyond > UNSETTLED * total() ? { reason: 'too much of the price lies in strips that are extrapolated' } : undefined;
  return found.map((finding) => ({ ...finding, approximation, doubt }));
}

/** Wealth comes from the value function and the claim's price from the SDF, so this ties the one to the other. */
function wealthAsClaim(model: Model, states: readonly State[], rebuild: Rebuild): Finding[] {
  const wealth = model.sdf.closedForms?.atState?.wealthConsumption;
  if (!wealth) return [];
  const { scenario } = model;
  const claim = rebuild({ ...scenario, assets: { ...scenario.assets, equity: { type: 'levered', leverage: 1 } } });
  const price = claim?.sdf.closedForms?.atState?.priceDividend;
  if (!price) return [];
  const name = 'wealthConsumption is the price of consumption';
  const found = states.flatMap((state) =>
    equality(
      name,
      () => wealth(state),
      () => price(state),
    ),
  );
  return worst(found).map((finding) => ({ ...finding, approximation: approximationIn(model, 'wealthConsumption') }));
}

function rateAsBond({ economy, sdf: { closedForms } }: Model, states: readonly State[]): Finding[] {
  const rate = closedForms?.atState?.riskFreeRate;
  const bondPrice = closedForms?.bondPrice?.bind(closedForms);
  if (!rate || !bondPrice || economy.time !== 'yearly') return [];
  const name = "riskFreeRate is the one-year bond's";
  return worst(
    states.flatMap((state) =>
      equality(
        name,
        () => rate(state),
        () => 1 / bondPrice(1)(state) - 1,
      ),
    ),
  );
}

/** If the SDF's trend is not affine, each strip is a partial differential equation: too much for a short sample. */
function hasDearStrips({ sdf, scenario }: Model): boolean {
  return (
    scenario.simulation.years < SPAN / 2 && Object.values(sdf.tracks?.integrals ?? {}).some(({ affine }) => !affine)
  );
}

/** What ties the closed forms of prices to one another. */
export function valuationFindings(model: Model, rebuild: Rebuild): Finding[] {
  const states = Array.from({ length: STATES_TRIED }, (_, i) => visitedState(model, i));
  const ratio = model.sdf.closedForms?.atState?.priceDividend;
  return [
    ...(ratio && model.equity.paysDividends && !hasDearStrips(model) ? equityAsStrips(model, ratio, states[1]) : []),
    ...wealthAsClaim(model, states, rebuild),
    ...rateAsBond(model, states),
  ];
}
