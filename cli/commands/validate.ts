import type { CommandSpec } from '../command.js';
import { ALL, QUEUE, SCENARIO, SCENARIO_FLAGS, WORKERS } from '../flags.js';

export const validateCommand: CommandSpec = {
  name: 'validate',
  summary: 'check the simulator against closed forms',
  argument: SCENARIO,
  flags: [...SCENARIO_FLAGS, WORKERS, QUEUE, ALL],
  examples: ['validate meyerheim-2025 --paths 20000'],
  async run([source], flags, watch) {
    const { validate } = await import('../../validate/validate.js');
    const { validatePage } = await import('../format/validate-page.js');
    const { runOptions, scenarioOptions } = await import('../options.js');
    const output = await validate(source, { ...scenarioOptions(flags), ...runOptions(flags, watch) });
    return { output, page: validatePage(output, flags.all === true), failed: !output.passed };
  },
};
