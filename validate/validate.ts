import type { RunOptions } from '../simulate/jobs/job.js';
import { loadModel } from '../simulate/load.js';
import { InputError } from '../src/errors.js';
import { output } from '../src/scenario/output.js';
import type { Output, Overrides, ScenarioSource } from '../src/scenario/scenario.js';
import { countsOf, FALSE_ALARM_RATE, type Verdicts } from './check.js';
import type { PapersOptions, PapersOutput } from './papers/papers.js';
import type { RandomOptions, RandomOutput } from './random/random.js';
import { examine } from './scenario/examine.js';

export interface ValidateOptions extends Overrides, RunOptions {}

export interface ValidateOutput extends Output<'validate'>, Verdicts {
  /** The number of statistical checks, among which the false-alarm rate is shared. */
  tests: number;
  /** The |z| beyond which a check misses. */
  band: number;
}

type AnyOptions = ValidateOptions & Partial<RandomOptions> & PapersOptions & { readonly papers?: boolean };
type AnyOutput = ValidateOutput | RandomOutput | PapersOutput;

const CHANGES = ['set', 'paths', 'years', 'sample', 'method'] as const;

/** An option that this kind of validation would ignore is refused, so that nobody thinks that it was obeyed. */
function refuseUnused(where: string, options: AnyOptions, names: readonly (keyof AnyOptions)[]): void {
  for (const name of names) {
    const given = options[name];
    const isGiven = typeof given === 'object' ? Object.keys(given ?? {}).length > 0 : given !== undefined;
    if (isGiven)
      throw new InputError(`--${name === 'plugins' ? 'plugin' : name} has no meaning ${where}. Leave it out.`);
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
 * scenario, `random` does so for that many random ones, and `papers` recomputes the figures that the papers print.
 */
export function validate(source: undefined, options: RandomOptions): Promise<RandomOutput>;
export function validate(source: undefined, options: PapersOptions & { papers: true }): Promise<PapersOutput>;
export function validate(source: ScenarioSource, options?: ValidateOptions): Promise<ValidateOutput>;
export function validate(source: ScenarioSource | undefined, options: AnyOptions): Promise<AnyOutput>;
export async function validate(source: ScenarioSource | undefined, options: AnyOptions = {}): Promise<AnyOutput> {
  const { random, papers, seed } = options;
  if ([source !== undefined, random !== undefined, papers].filter(Boolean).length !== 1) {
    throw new InputError(
      'validate takes just one of: a scenario, as in validate wachter-2013; --random 200; --papers.',
    );
  }
  if (papers) {
    refuseUnused('with --papers, which fixes its own scenarios', options, [...CHANGES, 'seed', 'plugins', 'queue']);
    return (await import('./papers/papers.js')).validatePapers(options);
  }
  refuseUnused('without --papers', options, ['out']);
  if (source !== undefined) return validateScenario(source, options);
  refuseUnused('with --random, which draws its own scenarios', options, CHANGES);
  const { validateRandom } = await import('./random/random.js');
  return validateRandom({ ...runOptionsOf(options), random: random as number, seed });
}
