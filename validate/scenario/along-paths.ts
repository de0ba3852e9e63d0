import { fitPrices } from '../../simulate/fit/fit.js';
import { runWork } from '../../simulate/jobs/run.js';
import { chooseTwist } from '../../simulate/price/twist.js';
import { BLOCK } from '../../src/kernel/kernel.js';
import { stepsPerYear } from '../../src/paths/discounted.js';
import { typicalState } from '../../src/paths/returns.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { Finding } from '../check.js';
import type { Design, Holding } from '../paths/experiment.js';
import { modelHolding } from '../paths/holdings.js';
import { job } from '../paths/job.js';
import { findingOf } from '../paths/tally.js';
import { utilityIdentities } from '../paths/utility.js';
import { type Context, during } from './section.js';

const LONGEST_YEARS = 60;
/** Short, so that the paths stay spread over the states in which they start. */
const EULER_YEARS = 4;
/** Of the scenario's path-years, for the laws and for each holding. */
const SHARES = { laws: 1 / 2, euler: 1 / 6 };
const FEWEST_PATHS = 4 * BLOCK;
const STEPS_PER_CHUNK = 2e6;
const SECONDS_PER_STEP = 30e-9;

function designsFor(model: Model): Design[] {
  const { paths, years } = model.scenario.simulation;
  const sized = (share: number, span: number): { paths: number; years: number } => ({
    paths: Math.max(FEWEST_PATHS, Math.ceil((share * paths * years) / span)),
    years: span,
  });
  const holdings: Holding[] = ['bonds', 'equity'];
  if (model.sdf.closedForms?.atState?.wealthConsumption) holdings.push('wealth');
  if (utilityIdentities(model.scenario.sdf, 'beliefs').length > 0) holdings.push('beliefs');
  const euler = holdings.map((kind): Design => {
    const request = {
      claim: kind === 'bonds' ? 'bond' : 'strip',
      state: typicalState(model),
      maturities: [1],
      leavesStates: true,
    } as const;
    return { kind, ...sized(SHARES.euler, EULER_YEARS), twist: chooseTwist(modelHolding(model, kind), request) };
  });
  return [...euler, { kind: 'laws', ...sized(SHARES.laws, Math.min(years, LONGEST_YEARS)) }];
}

/** Euler equations, martingales and the laws of the states. */
export async function pathFindings(model: Model, context: Context): Promise<Finding[]> {
  const fitted = await fitPrices(model, during(context, 0, 0.1));
  const designs = designsFor(model);
  const pathYears = designs.reduce((total, { paths, years }) => total + paths * years, 0);
  const steps = pathYears * stepsPerYear(model) * Math.max(1, model.economy.states.length);
  const chunks = Math.ceil(steps / STEPS_PER_CHUNK);
  const input = { scenario: model.scenario, fitted, designs, chunks };
  const tallies = await runWork({ job, input, chunks, seconds: steps * SECONDS_PER_STEP }, during(context, 0.1, 1));
  return tallies.map(findingOf);
}
