import type { RunOptions } from '../../simulate/jobs/job.js';
import { runWork } from '../../simulate/jobs/run.js';
import { InputError } from '../../src/errors.js';
import { sum } from '../../src/numerics/stable.js';
import type { Output } from '../../src/scenario/scenario.js';
import { VERSION } from '../../src/version.generated.js';
import { type Check, FALSE_ALARM_RATE, type Verdicts } from '../check.js';
import { type Failure, job, type Pair, totalCounts } from './job.js';

const MOST_CASES = 1_000_000;
const SECONDS_PER_CASE = 0.15;

export interface RandomOptions extends RunOptions {
  /** How many scenarios to draw. */
  readonly random: number;
  readonly seed?: string | number;
}

export interface RandomOutput extends Omit<Output<'validate'>, 'scenario' | 'method'>, Verdicts {
  seed: string | number;
  cases: number;
  /** The cases that were refused with a reason, most for having no finite utility. */
  refused: number;
  pairs: Pair[];
  /** The first 20 at most. `command` repeats one, once its scenario is saved as `file`. */
  failures: (Failure & { file: string; command: string })[];
}

function pairCheck({ economy, sdf, cases, failedCases }: Pair): Check {
  const name = `${economy} with ${sdf}`;
  if (failedCases === 0) return { name, group: 'random', passed: true, verdict: 'passed' };
  return { name, group: 'random', passed: false, verdict: 'failed', reason: `${failedCases} of ${cases} cases failed` };
}

/** Validates random scenarios of every kind. `checks` has one for each pair of economy and SDF, and `counts` all. */
export async function validateRandom({ random: cases, seed = 1, ...options }: RandomOptions): Promise<RandomOutput> {
  if (!Number.isInteger(cases) || cases < 1 || cases > MOST_CASES) {
    throw new InputError(`--random must be a whole number of scenarios from 1 to 1,000,000, not ${cases}.`);
  }
  const summary = await runWork(
    { job, input: { cases, seed }, chunks: cases, seconds: cases * SECONDS_PER_CASE },
    options,
  );
  const pairs = Object.keys(summary.pairs)
    .sort()
    .map((key) => summary.pairs[key]);
  const counts = totalCounts(pairs);
  const plugins = (options.plugins ?? []).flatMap((plugin) =>
    typeof plugin === 'string' ? ` --plugin ${plugin}` : [],
  );
  return {
    format: 1,
    version: VERSION,
    command: 'validate',
    warnings: [],
    seed,
    cases,
    refused: cases - sum(pairs.map((pair) => pair.cases)),
    falseAlarmRate: FALSE_ALARM_RATE,
    passed: counts.failed === 0,
    counts,
    pairs,
    checks: pairs.map(pairCheck),
    failures: summary.failures.map((failure) => {
      const file = `case-${failure.case}.yaml`;
      return { ...failure, file, command: `disaster-mc validate ${file}${plugins.join('')}` };
    }),
  };
}
