import type { CommandSpec } from '../command.js';
import { ALL, FORCE, QUEUE, REPORT, SCENARIO, SCENARIO_FLAGS, WORKERS } from '../flags.js';

export const validateCommand: CommandSpec = {
  name: 'validate',
  summary: 'check the simulator against closed forms',
  argument: ['[scenario]', SCENARIO[1]],
  flags: [
    { syntax: '--random <n>', help: 'check this many random scenarios, in place of one' },
    ...SCENARIO_FLAGS,
    REPORT,
    FORCE,
    WORKERS,
    QUEUE,
    { ...ALL, help: 'list the checks that passed too' },
  ],
  examples: ['validate meyerheim-2025 --paths 20000', 'validate --random 5'],
  async run([source], flags, watch) {
    const { validate } = await import('../../validate/validate.js');
    const { numberFlag, runOptions, scenarioOptions } = await import('../options.js');
    const output = await validate(source, {
      ...scenarioOptions(flags),
      ...runOptions(flags, watch),
      random: numberFlag(flags, 'random'),
    });
    const failed = !output.passed;
    if ('cases' in output) {
      const { failureFiles, randomPage } = await import('../format/random-page.js');
      return { output, page: randomPage(output), text: failureFiles(output).join('\n'), failed };
    }
    const { validatePage } = await import('../format/validate-page.js');
    return { output, page: validatePage(output, flags.all === true), failed };
  },
};
