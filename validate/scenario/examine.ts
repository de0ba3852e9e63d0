import type { Model } from '../../src/scenario/scenario.js';
import { bandFor, type Check, errorOf, type Finding, judge, misses, rounded } from '../check.js';
import { pathFindings } from './along-paths.js';
import { identityFindings } from './identities.js';
import { independenceFindings } from './independence.js';
import { momentFindings } from './moments.js';
import { priceFindings } from './prices.js';
import { atHalfStep, type Context, during, keepingMoments, resampled, type Section } from './section.js';

/** Each with the share of the work that is done at its end. */
const SECTIONS: readonly (readonly [Section, number])[] = [
  [identityFindings, 0.02],
  [momentFindings, 0.5],
  [priceFindings, 0.65],
  [pathFindings, 0.98],
  [independenceFindings, 1],
];
/** A miss is tried again on twice the paths, or on up to eight times where that keeps within these path-years. */
const SECOND_RUN_YEARS = 500_000;
/** Halving the step is held to have cut an error if it did so by this many standard errors. */
const CLEAR_CUT = 3;

export interface Examination {
  readonly checks: Check[];
  /** How many of the checks are statistical. */
  readonly tests: number;
  readonly band: number;
}

function secondRun(model: Model): Model {
  const { paths, years, seed } = model.scenario.simulation;
  const factor = Math.max(2, Math.min(Math.floor(SECOND_RUN_YEARS / (paths * years)), 8));
  return resampled(model, { paths: factor * paths, seed: `${seed}/again` });
}

const STEP_BIAS = 'so the time step biases it. Raise simulation.stepsPerYear';

export function isStepBias({ reason }: Check): boolean {
  return reason?.endsWith(STEP_BIAS) ?? false;
}

/** Says whether a failure is the bias of the time step, which shrinks with the step, or a fault, which does not. */
function diagnosed(check: Check, coarse: Finding, fine: Finding | undefined): Check {
  if (check.verdict !== 'failed' || typeof fine?.se !== 'number') return check;
  const cut = Math.abs(errorOf(coarse)) - Math.abs(errorOf(fine));
  const isBias =
    coarse.group === 'step' || cut > CLEAR_CUT * Math.hypot(coarse.se ?? 0, fine.se) + coarse.allowance / 2;
  const cause = isBias ? STEP_BIAS : 'so there is no sign that the time step is the cause';
  const reason = `${check.reason}, and by ${rounded(errorOf(fine))} at half the step, ${cause}`;
  return { ...check, halfStep: { value: fine.value, se: fine.se }, reason };
}

/**
 * A statistical check fails only if it misses again, on the same side, in a larger run on other streams. So the
 * false-alarm rate holds even where the tails of z are some way from normal.
 */
async function settle(
  model: Model,
  section: Section,
  findings: readonly Finding[],
  band: number,
  context: Context,
): Promise<Check[]> {
  const { paths } = model.scenario.simulation;
  const checks = findings.map((finding) => judge(finding, band, paths));
  const suspects = findings.filter((finding) => finding.se !== undefined && misses(finding, band));
  if (suspects.length === 0) return checks;

  context.onNotice?.(`${suspects[0].name} is outside its band, so it is being drawn again on more paths.`);
  const larger = secondRun(model);
  const byName = async (run: Model): Promise<Map<string, Finding>> =>
    new Map((await section(run, context)).map((finding) => [finding.name, finding]));
  const again = await byName(larger);
  const isConfirmed = [...again.values()].some((finding) => misses(finding, band));
  const halved = isConfirmed && model.economy.time === 'continuous' ? await byName(atHalfStep(larger)) : undefined;
  return findings.map((first, i) => {
    const second = again.get(first.name);
    if (!second || !suspects.includes(first)) return checks[i];
    const check = judge(second, band, larger.scenario.simulation.paths);
    if (check.verdict === 'failed' && errorOf(first) * errorOf(second) < 0) {
      return { ...check, verdict: 'inconclusive', reason: 'two runs missed on opposite sides, so z is not normal' };
    }
    return diagnosed(check, second, halved?.get(first.name));
  });
}

/** Every check of one model. A correct one fails any of them with at most the given chance. */
export async function examine(given: Model, context: Context, falseAlarmRate: number): Promise<Examination> {
  const model = keepingMoments(given);
  const found: Finding[][] = [];
  for (const [i, [section, end]] of SECTIONS.entries()) {
    context.signal?.throwIfAborted();
    found.push(await section(model, during(context, SECTIONS[i - 1]?.[1] ?? 0, end)));
  }
  context.onProgress?.(1);
  const tests = found.flat().filter(({ se }) => se).length;
  const band = bandFor(tests, falseAlarmRate);
  const checks: Check[] = [];
  for (const [i, [section]] of SECTIONS.entries()) {
    checks.push(...(await settle(model, section, found[i], band, { ...context, onProgress: undefined })));
  }
  return { checks, tests, band };
}
