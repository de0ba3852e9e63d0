import type { CommandSpec } from '../command.js';
import { ALL, FORCE, PLUGIN, REPORT } from '../flags.js';

export const mergeCommand: CommandSpec = {
  name: 'merge',
  summary: 'join the shards of a run into its results',
  argument: ['<shards...>', 'what simulate --shard printed: a file for each shard, in any order'],
  flags: [ALL, REPORT, FORCE, PLUGIN],
  examples: ['merge shard-*.json'],
  async run(files, flags, watch) {
    const { merge } = await import('../../simulate/merge.js');
    const { simulatePage } = await import('../format/simulate-page.js');
    const output = await merge(files, { plugins: flags.plugin, ...watch });
    return { output, page: simulatePage(output, flags.all === true) };
  },
};
