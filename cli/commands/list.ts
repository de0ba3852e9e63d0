import type { CommandSpec } from '../command.js';
import { PLUGIN } from '../flags.js';

export const listCommand: CommandSpec = {
  name: 'list',
  summary: 'the bundled scenarios, economies, SDFs and disaster sizes',
  flags: [PLUGIN],
  examples: ['list'],
  synchronous: true,
  async run(_args, flags) {
    const { loadPlugins } = await import('../../simulate/plugins.js');
    const { list } = await import('../../src/scenario/catalogue.js');
    const { listPage } = await import('../format/list-page.js');
    const output = list({ plugins: await loadPlugins(flags.plugin) });
    return { output, page: listPage(output) };
  },
};
