import type { CommandSpec } from '../command.js';
import { ALL, FORCE, QUEUE, REPORT, SCENARIO, SCENARIO_FLAGS, WORKERS } from '../flags.js';

export const validateCommand: CommandSpec = {
  name: 'validate',
  summary: 'check the simulator against closed forms, or replicate the papers',
  argument: ['[scenario]', SCENARIO[1]],
  flags: [
    { syntax: '--random <n>', help: 'check this many random scenarios, in place of one' },
    { syntax: '--papers', help: 'recompute the figures that the papers print' },
    { syntax: '--out <file>', help: 'with --papers, write the comparison as a .md page' },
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
    const { numberFlag, runOptions, scenarioOptions, textFlag } = await import('../options.js');
    const output = await validate(source, {
      ...scenarioOptions(flags),
      ...runOptions(flags, watch),
      random: numberFlag(flags, 'random'),
      papers: flags.papers === true,
      out: textFlag(flags, 'out'),
      force: flags.force,
    });
    const failed = !output.passed;
    if ('papers' in output) {
      const { papersPage } = await import('../format/papers-page.js');
      return { output, page: papersPage(output), failed };
    }
    if ('cases' in output) {
      const { failureFiles, randomPage } = await import('../format/random-page.js');
      return { output, page: randomPage(output), text: failureFiles(output).join('\n'), failed };
    }
    const { validatePage } = await import('../format/validate-page.js');
    return { output, page: validatePage(output, flags.all === true), failed };
  },
};
