import type { CommandSpec } from '../command.js';
import { AT, FORCE, QUEUE, REPORT, SCENARIO, SCENARIO_FLAGS, WORKERS } from '../flags.js';

export const stressCommand: CommandSpec = {
  name: 'stress',
  summary: 'approximations against exact values, and where they stop working',
  argument: SCENARIO,
  flags: [
    {
      syntax: '--vary <path=from:to:points>',
      help: "sweep a parameter or a state; once or twice (default: each state's stationary range)",
      repeats: true,
    },
    { syntax: '--tolerance <share>', help: 'the relative error that is acceptable (default: 1%)' },
    { syntax: '--only <names>', help: 'approximations or quantities, as in log-linear,priceDividend' },
    AT,
    ...SCENARIO_FLAGS,
    { syntax: '--out <file>', help: 'write the rows: .csv, .csv.gz, .parquet or .arrow' },
    REPORT,
    FORCE,
    WORKERS,
    QUEUE,
  ],
  examples: ['stress tsai-wachter-2017', 'stress meyerheim-2025 --vary sdf.tailAversion=0:10:21 --tolerance 5%'],
  async run([source], flags, watch) {
    const { stress } = await import('../../validate/stress/stress.js');
    const { stressPage } = await import('../format/stress-page.js');
    const { listFlag, numberFlag, runOptions, scenarioOptions, stateFlag, textFlag } = await import('../options.js');
    const output = await stress(source, {
      ...scenarioOptions(flags),
      ...runOptions(flags, watch),
      vary: flags.vary as readonly string[] | undefined,
      tolerance: numberFlag(flags, 'tolerance'),
      only: listFlag(flags, 'only'),
      at: stateFlag(flags),
      out: textFlag(flags, 'out'),
      force: flags.force,
    });
    return { output, page: stressPage(output) };
  },
};
