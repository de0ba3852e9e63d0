import fc from 'fast-check';
import { InputError, NoSolution } from '../../src/errors.js';
import { randomStream } from '../../src/kernel/key.js';
import { typicalState } from '../../src/paths/returns.js';
import { evaluate } from '../../src/results.js';
import { resolveModel } from '../../src/scenario/model.js';
import type { Model, Plugin, Scenario } from '../../src/scenario/scenario.js';
import type { Check } from '../check.js';
import { examine, isStepBias } from '../scenario/examine.js';
import { type Draw, draws } from './scenarios.js';

const PATH_YEARS = 16_384;
const MOST_PATHS = 4096;
/** Impatience is searched down to this, in so many halvings. */
const LEAST_PATIENCE = -0.1;
const HALVINGS = 9;
/** Shrinking stops after this many scenarios. It counts rather than times them, so that a run repeats. */
const MOST_SHRINKS = 80;

/** How many times as fine a step a scenario gets when its failures are all the step's bias. */
const REFINEMENT = 64;

export interface Terms {
  readonly seed: string | number;
  /** Of each case. */
  readonly falseAlarmRate: number;
}

/** What came of one scenario. */
export interface Trial {
  /** Undefined if it was refused, with a reason, as having no solution. */
  readonly scenario?: Scenario;
  readonly checks: readonly Check[];
}

function modelOf(scenario: object, plugins: readonly Plugin[]): Model | undefined {
  try {
    return resolveModel(scenario, {}, plugins);
  } catch (error) {
    if (error instanceof NoSolution) return undefined;
    if (!(error instanceof InputError)) throw error;
    // Most models have one method, and the draw does not know which.
    const { simulation } = scenario as Scenario;
    const isMethod = error.field === 'simulation.method' && simulation.method !== undefined;
    return isMethod ? modelOf({ ...scenario, simulation: { ...simulation, method: undefined } }, plugins) : undefined;
  }
}

function pricesEquity(model: Model | undefined): boolean {
  const ratio = model?.equity.paysDividends && model.sdf.closedForms?.atState?.priceDividend;
  return ratio ? evaluate(() => ratio(typicalState(model))).value !== null : model !== undefined;
}

/** The model, made so patient that equity or utility only just exists. */
function nearEdge(model: Model, share: number, plugins: readonly Plugin[]): Model {
  const { scenario } = model;
  const at = (timePreference: number): Model | undefined =>
    modelOf({ ...scenario, sdf: { ...scenario.sdf, timePreference } }, plugins);
  const own = scenario.sdf.timePreference as number;
  let [beyond, within] = [LEAST_PATIENCE, own];
  for (let i = 0; i < HALVINGS; i++) {
    const middle = Number(((beyond + within) / 2).toPrecision(6));
    if (pricesEquity(at(middle))) within = middle;
    else beyond = middle;
  }
  return at(Number((own + share * (within - own)).toPrecision(6))) ?? model;
}

function crash(error: unknown): Check {
  const reason = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
  return { name: 'it runs to its end', group: 'random', passed: false, verdict: 'failed', reason };
}

/**
 * Checks a model. Parameters are drawn with no regard to the step, so if every failure shrinks with the step, this takes
 * the cure that `validate` gives and checks again. A fault of the simulator or of a closed form still fails then.
 */
async function checkAtFitStep(model: Model, rate: number, plugins: readonly Plugin[]): Promise<Trial> {
  const check = async (each: Model): Promise<Trial> => {
    const { checks } = await examine(each, { workers: 1, plugins, loaded: plugins }, rate);
    return { scenario: each.scenario, checks };
  };
  const trial = await check(model);
  const failures = trial.checks.filter(({ verdict }) => verdict === 'failed');
  if (failures.length === 0 || !failures.every(isStepBias)) return trial;
  const set = { 'simulation.stepsPerYear': REFINEMENT * model.scenario.simulation.stepsPerYear };
  return check(resolveModel(model.scenario, { set }, plugins));
}

async function attempt({ draft, towardsEdge }: Draw, terms: Terms, plugins: readonly Plugin[]): Promise<Trial> {
  const { years } = draft.simulation as { years: number };
  const simulation = { ...draft.simulation, paths: Math.min(PATH_YEARS / years, MOST_PATHS), seed: terms.seed };
  // As plain JSON, which drops the fields that were left out.
  let scenario: Scenario = JSON.parse(JSON.stringify({ version: 1, ...draft, simulation }));
  try {
    let model = modelOf(scenario, plugins);
    if (!model) return { checks: [] };
    if (towardsEdge !== undefined && pricesEquity(model)) model = nearEdge(model, towardsEdge, plugins);
    ({ scenario } = model);
    return await checkAtFitStep(model, terms.falseAlarmRate, plugins);
  } catch (error) {
    // A price may prove to have no solution only at a state that the paths need.
    return error instanceof NoSolution ? { checks: [] } : { scenario, checks: [crash(error)] };
  }
}

export function hasFailed({ checks }: Trial): boolean {
  return checks.some(({ verdict }) => verdict === 'failed');
}

/** Draws one scenario from the seed and checks it. If it fails, `shrunk` is the simplest failure found near it. */
export async function runCase(terms: Terms, plugins: readonly Plugin[]): Promise<{ drawn: Trial; shrunk?: Trial }> {
  const trials: Trial[] = [];
  const holds = fc.asyncProperty(draws, async (draw) => {
    if (trials.length > MOST_SHRINKS) return true;
    trials.push(await attempt(draw, terms, plugins));
    return !hasFailed(trials[trials.length - 1]);
  });
  await fc.check(holds, { seed: randomStream(terms.seed, 'random').int32(), numRuns: 1, unbiased: true });
  return { drawn: trials[0], shrunk: trials.findLast(hasFailed) };
}
