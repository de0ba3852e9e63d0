import type { FittedPrices } from '../../simulate/fit/fitted.js';
import type { Job } from '../../simulate/jobs/job.js';
import { BLOCK } from '../../src/kernel/kernel.js';
import { buildModel } from '../../src/scenario/model.js';
import type { Scenario } from '../../src/scenario/scenario.js';
import { eulerExperiment } from './euler.js';
import type { Design, Experiment } from './experiment.js';
import { lawExperiment } from './laws.js';
import { addValues, emptyTally, mergeTallies, type Tally } from './tally.js';

export interface PathPlan {
  readonly scenario: Scenario;
  readonly fitted?: FittedPrices;
  readonly designs: readonly Design[];
  /** Each takes its share of every design's blocks. */
  readonly chunks: number;
}

function runShare({ statistics, run }: Experiment, paths: number, from: number, to: number): Tally[] {
  const tallies = statistics.map(([statistic]) => emptyTally(statistic));
  const blocks = Math.ceil(paths / BLOCK);
  for (let block = Math.floor(from * blocks); block < Math.floor(to * blocks); block++) {
    run(block * BLOCK, BLOCK);
    for (const [i, [, values, logs]] of statistics.entries()) addValues(tallies[i], values, BLOCK, logs);
  }
  return tallies;
}

export const job: Job<PathPlan, Tally[]> = {
  name: 'validate-paths',
  module: import.meta.url,
  prepare({ scenario, fitted, designs, chunks }, plugins) {
    const model = buildModel(scenario, plugins);
    const experiments = designs.map((design) =>
      design.kind === 'laws' ? lawExperiment(model, design.years) : eulerExperiment(model, design, fitted),
    );
    return (chunk) => ({
      summary: designs.flatMap(({ paths }, i) => runShare(experiments[i], paths, chunk / chunks, (chunk + 1) / chunks)),
    });
  },
  merge: (left, right) => left.map((tally, i) => mergeTallies(tally, right[i])),
};
