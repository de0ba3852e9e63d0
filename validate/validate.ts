import type { RunOptions } from '../simulate/jobs/job.js';
import { loadModel } from '../simulate/load.js';
import { InputError } from '../src/errors.js';
import { output } from '../src/scenario/output.js';
import type { Output, Overrides, ScenarioSource } from '../src/scenario/scenario.js';
import { countsOf, FALSE_ALARM_RATE, type Verdicts } from './check.js';
import type { RandomOptions, RandomOutput } from './random/random.js';
import { examine } from './scenario/examine.js';

export interface ValidateOptions extends Overrides, RunOptions {}

export interface ValidateOutput extends Output<'validate'>, Verdicts {
  /** The number of statistical checks, among which the false-alarm rate is shared. */
  tests: number;
  /** The |z| beyond which a check misses. */
  band: number;
}

export type AnyOptions = ValidateOptions & Partial<RandomOptions>;

/** The options that change a scenario, by their flags. */
const CHANGES = { set: 'set', paths: 'paths', years: 'years', sample: 'sample', method: 'method' } as const;

/** An option that this kind of validation would ignore is refused, so that nobody thinks that it was obeyed. */
function refuseUnused(kind: string, options: AnyOptions, flags: Partial<Record<keyof AnyOptions, string>>): void {
  for (const [name, flag] of Object.entries(flags)) {
    const given = options[name as keyof AnyOptions];
    const isGiven = typeof given === 'object' ? Object.keys(given).length > 0 : given !== undefined;
    if (isGiven) throw new InputError(`--${flag} has no meaning with ${kind}. Leave it out.`);
  }
}

function runOptionsOf({ workers, plugins, queue, signal, onProgress, onNotice }: RunOptions): RunOptions {
  return { workers, plugins, queue, signal, onProgress, onNotice };
}

async function validateScenario(source: ScenarioSource, options: ValidateOptions): Promise<ValidateOutput> {
  const { model, plugins: loaded } = await loadModel(source, options);
  const { checks, tests, band } = await examine(model, { ...runOptionsOf(options), loaded }, FALSE_ALARM_RATE);
  const counts = countsOf(checks);
  const verdicts = { passed: counts.failed === 0, counts, falseAlarmRate: FALSE_ALARM_RATE, tests, band, checks };
  return { ...output('validate', model), ...verdicts };
}

/**
 * Checks a scenario's simulation against its closed forms, and against what must hold in any economy. With no
 * scenario, `random` does so for that many random ones.
 */
export function validate(source: undefined, options: RandomOptions): Promise<RandomOutput>;
export function validate(source: ScenarioSource, options?: ValidateOptions): Promise<ValidateOutput>;
export function validate(
  source: ScenarioSource | undefined,
  options: AnyOptions,
): Promise<ValidateOutput | RandomOutput>;
export async function validate(
  source: ScenarioSource | undefined,
  options: AnyOptions = {},
): Promise<ValidateOutput | RandomOutput> {
  const { random, seed } = options;
  if ([source !== undefined, random !== undefined].filter(Boolean).length !== 1) {
    throw new InputError('validate takes one of: a scenario, as in validate wachter-2013; --random 200.');
  }
  if (random !== undefined) {
    refuseUnused('--random, which draws its own scenarios', options, CHANGES);
    return (await import('./random/random.js')).validateRandom({ ...runOptionsOf(options), random, seed });
  }
  return validateScenario(source as ScenarioSource, options);
}
