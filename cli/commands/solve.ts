import type { CommandSpec } from '../command.js';
import { ALL, AT, FORCE, MATURITIES, REPORT, SCENARIO, SCENARIO_FLAGS } from '../flags.js';

export const solveCommand: CommandSpec = {
  name: 'solve',
  summary: 'closed forms: rates, prices, premia and yearly moments',
  argument: SCENARIO,
  flags: [AT, MATURITIES, ...SCENARIO_FLAGS, ALL, REPORT, FORCE],
  examples: [
    'solve wachter-2013',
    'solve wachter-2013 --at intensity=0.1 --maturities 0.25,1,10',
    'solve dolmas-2015 --set sdf.riskAversion=2 --json',
  ],
  synchronous: true,
  async run([source], flags) {
    const { loadModel } = await import('../../simulate/load.js');
    const { stateFunctions } = await import('../../src/scenario/closed-forms.js');
    const { solveModel } = await import('../../src/scenario/solve.js');
    const { solvePage } = await import('../format/solve-page.js');
    const { numbersFlag, scenarioOptions, stateFlag } = await import('../options.js');
    const options = { at: stateFlag(flags), maturities: numbersFlag(flags, 'maturities') };
    const { model } = await loadModel(source, scenarioOptions(flags));
    const output = solveModel(model, options);
    const atState = Object.keys(stateFunctions(model, options.maturities));
    return { output, page: solvePage(output, atState, flags.all === true) };
  },
};
