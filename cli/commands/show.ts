import type { CommandSpec } from '../command.js';
import { SCENARIO, SCENARIO_FLAGS } from '../flags.js';

export const showCommand: CommandSpec = {
  name: 'show',
  summary: 'print a scenario to edit',
  argument: ['[scenario]', SCENARIO[1]],
  flags: [{ syntax: '--schema', help: 'print the JSON Schema of scenarios, for an editor' }, ...SCENARIO_FLAGS],
  examples: ['show wachter-2013', 'show wachter-2013 --set sdf.riskAversion=2.5', 'show --schema'],
  synchronous: true,
  async run([source], flags) {
    if (flags.schema) {
      const { loadPlugins } = await import('../../simulate/plugins.js');
      const { scenarioSchema } = await import('../../src/scenario/json-schema.js');
      return { output: scenarioSchema(await loadPlugins(flags.plugin)) };
    }
    if (source === undefined) {
      const { InputError } = await import('../../src/errors.js');
      throw new InputError('name a scenario, as in disaster-mc show wachter-2013, or give --schema.');
    }
    const { loadScenario } = await import('../../simulate/load.js');
    const { scenarioOptions } = await import('../options.js');
    const { showResolved } = await import('../../src/scenario/catalogue.js');
    const { printScenario } = await import('../../src/scenario/print.js');
    const output = showResolved(await loadScenario(source, scenarioOptions(flags)));
    // A bundled scenario that no flag changes is printed as it was written, with its comments.
    const { BUNDLED_SCENARIOS } = await import('../../src/scenario/bundled.generated.js');
    const isUnchanged = Object.keys(flags).length === 0 && Object.hasOwn(BUNDLED_SCENARIOS, source);
    return { output, text: isUnchanged ? BUNDLED_SCENARIOS[source] : printScenario(output.scenario) };
  },
};
