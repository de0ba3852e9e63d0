import type { SimulateOptions } from '../../simulate/simulate.js';
import type { CommandSpec } from '../command.js';
import { ALL, FORCE, QUEUE, REPORT, SCENARIO, SCENARIO_FLAGS, WORKERS } from '../flags.js';

export const simulateCommand: CommandSpec = {
  name: 'simulate',
  summary: 'moments of many samples, with standard errors; datasets',
  argument: SCENARIO,
  flags: [
    ...SCENARIO_FLAGS,
    ALL,
    { syntax: '--out <file>', help: 'write the paths: .csv, .csv.gz, .parquet or .arrow' },
    { syntax: '--events <file>', help: 'write each disaster, default and other event' },
    { syntax: '--frequency <name>', help: "of a dataset's rows: annual, quarterly or monthly" },
    { syntax: '--columns <names>', help: "a dataset's series, as in equityReturn,intensity" },
    REPORT,
    FORCE,
    WORKERS,
    { syntax: '--shard <i/n>', help: 'run one share, and print the JSON that merge takes' },
    QUEUE,
  ],
  examples: [
    'simulate wachter-2013 --sample no-disaster --paths 10000',
    'simulate wachter-2013 --paths 100 --out paths.csv --events events.csv',
  ],
  async run([source], flags, watch) {
    const { simulate } = await import('../../simulate/simulate.js');
    const { simulatePage } = await import('../format/simulate-page.js');
    const { runOptions, scenarioOptions, textFlag } = await import('../options.js');
    const options: SimulateOptions = {
      ...scenarioOptions(flags),
      ...runOptions(flags, watch),
      out: textFlag(flags, 'out'),
      events: textFlag(flags, 'events'),
      force: flags.force,
    };
    const shard = textFlag(flags, 'shard');
    if (shard !== undefined) return { output: await simulate(source, { ...options, shard }) };
    const output = await simulate(source, options);
    return { output, page: simulatePage(output, flags.all === true) };
  },
};
