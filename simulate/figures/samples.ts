import { NoSolution } from '../../src/errors.js';
import { Kernel } from '../../src/kernel/kernel.js';
import { burnInYears } from '../../src/paths/histories.js';
import type { Sample } from '../../src/sample.js';
import { hasDisasters } from '../../src/scenario/has-disasters.js';
import { type FanCharts, fanCharts } from '../ensemble/figures.js';
import type { Simulated } from '../ensemble/finish.js';
import { historiesFrom } from '../ensemble/recipe.js';
import { simulateModel } from '../simulate.js';
import { affordablePaths, orReason, type Subject, variantOf } from './variant.js';

const MOST_PATHS = 100_000;
const MOST_FAN_YEARS = 200;
const YEARLY_ROWS = { frequency: 'annual', columns: undefined } as const;

export interface SampleRun {
  readonly sample: Sample;
  /** Or why there is none. */
  readonly run: Simulated | string;
}

function runOf(subject: Subject, sample: Sample): Promise<Simulated> {
  const { model, options } = subject;
  const { paths, years } = model.scenario.simulation;
  const affordable = affordablePaths(model, years + burnInYears(model), Math.min(paths, MOST_PATHS));
  if (affordable === 0) throw new NoSolution('one path has too many steps to be drawn again for a figure');
  return simulateModel(variantOf(subject, { ...YEARLY_ROWS, sample, paths: affordable }), options);
}

/** The first paths of the run under its own sample, and then, if the economy has disasters, under the opposite one. */
export async function contrastedRuns(subject: Subject): Promise<SampleRun[]> {
  const { scenario } = subject.model;
  const samples = [scenario.simulation.sample];
  if (hasDisasters(scenario)) samples.push(samples[0] === 'population' ? 'no-disaster' : 'population');
  const runs = [];
  for (const sample of samples) runs.push({ sample, run: await orReason(() => runOf(subject, sample)) });
  return runs;
}

/** Every series that exists, with the level of consumption, year by year. Years that a sample drops are kept. */
export function yearlyFans(subject: Subject, { fitted, output }: Simulated, examples: number): FanCharts {
  const { sample, years, paths } = output.scenario.simulation;
  const model = variantOf(subject, {
    ...YEARLY_ROWS,
    sample: sample === 'drop-disaster-years' ? 'population' : sample,
    paths: affordablePaths(subject.model, Math.min(years, MOST_FAN_YEARS), paths),
  });
  const { names } = historiesFrom({ scenario: model.scenario, fitted }, model, new Kernel());
  return fanCharts(model, ['consumption', ...names.filter((name) => name !== 'consumption')], examples, fitted);
}
