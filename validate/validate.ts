import type { RunOptions } from '../simulate/jobs/job.js';
import { loadModel } from '../simulate/load.js';
import { output } from '../src/scenario/output.js';
import type { Output, Overrides, ScenarioSource } from '../src/scenario/scenario.js';
import { type Check, FALSE_ALARM_RATE, type Verdict } from './check.js';
import { examine } from './scenario/examine.js';

export interface ValidateOptions extends Overrides, RunOptions {}

/** What every kind of validation reports. */
export interface Verdicts {
  /** True if no check failed. Some may be inconclusive. */
  passed: boolean;
  counts: Record<Verdict, number>;
  checks: Check[];
}

export interface ValidateOutput extends Output<'validate'>, Verdicts {
  /** A correct model fails any check with at most this chance. */
  falseAlarmRate: number;
  /** The number of statistical checks, among which that chance is shared. */
  tests: number;
  /** The |z| beyond which a check misses. */
  band: number;
}

function verdictsOf(checks: Check[]): Verdicts {
  const counts = { passed: 0, failed: 0, inconclusive: 0 };
  for (const { verdict } of checks) counts[verdict]++;
  return { passed: counts.failed === 0, counts, checks };
}

/** Checks a scenario's simulation against its closed forms, and against what must hold in any economy. */
export async function validate(source: ScenarioSource, options: ValidateOptions = {}): Promise<ValidateOutput> {
  const { model, plugins: loaded } = await loadModel(source, options);
  const { workers, plugins, queue, signal, onProgress, onNotice } = options;
  const context = { workers, plugins, queue, signal, onProgress, onNotice, loaded };
  const { checks, tests, band } = await examine(model, context, FALSE_ALARM_RATE);
  return { ...output('validate', model), falseAlarmRate: FALSE_ALARM_RATE, tests, band, ...verdictsOf(checks) };
}
