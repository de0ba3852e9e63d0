import type { CommandSpec } from '../command.js';
import { FORCE, QUEUE, REPORT, SCENARIO, SCENARIO_FLAGS, WORKERS } from '../flags.js';

export const calibrateCommand: CommandSpec = {
  name: 'calibrate',
  summary: "fit the parameters in a scenario's calibration to its observed moments",
  argument: SCENARIO,
  flags: [
    { syntax: '--weight <name=w>', help: "multiply a target's squared relative error; repeats", repeats: true },
    { syntax: '--grid <path=step>', help: 'try only whole steps from the lower bound; repeats', repeats: true },
    {
      syntax: '--range <path>',
      help: 'how far a fixed parameter can move with the fit still exact; repeats',
      repeats: true,
    },
    { syntax: '--out <file>', help: 'write the fitted scenario, with its comments' },
    REPORT,
    FORCE,
    ...SCENARIO_FLAGS,
    WORKERS,
    QUEUE,
  ],
  examples: [
    'calibrate meyerheim-2025 --set observed.equityReturn.mean=0.08 --out fitted.yaml',
    'calibrate dolmas-2015 --set "calibration.sdf.riskAversion=[0,5]" --grid sdf.riskAversion=0.1',
  ],
  async run([source], flags, watch) {
    const { calibrate } = await import('../../calibrate/calibrate.js');
    const { calibratePage } = await import('../format/calibrate-page.js');
    const { assignment, numberFlag, runOptions, scenarioOptions, textFlag } = await import('../options.js');
    const numbersByName = (flag: string, example: string): Record<string, number> =>
      Object.fromEntries(
        ((flags[flag] ?? []) as string[])
          .map((text) => assignment(text, `--${flag}`, example))
          .map(([name, value]) => [name, numberFlag({ [flag]: value }, flag) as number]),
      );
    const output = await calibrate(source, {
      ...scenarioOptions(flags),
      ...runOptions(flags, watch),
      weights: numbersByName('weight', 'billReturn.mean=2'),
      grid: numbersByName('grid', 'sdf.riskAversion=0.1'),
      ranges: flags.range as string[] | undefined,
      out: textFlag(flags, 'out'),
      force: flags.force,
    });
    return { output, page: calibratePage(output), ...(output.fit.outOfReach && { outOfReach: true }) };
  },
};
