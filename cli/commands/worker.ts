import { InputError } from '../../src/errors.js';
import type { CommandSpec } from '../command.js';
import { PLUGIN, QUEUE, WORKERS } from '../flags.js';

export const workerCommand: CommandSpec = {
  name: 'worker',
  summary: 'do the work of a queue until interrupted',
  flags: [{ ...QUEUE, help: 'the redis:// address of the queue (required)' }, WORKERS, PLUGIN],
  examples: ['worker --queue redis://head-node:6379'],
  async run(_, flags, watch) {
    const { worker } = await import('../../validate/worker.js');
    const { runOptions } = await import('../options.js');
    const { queue, ...options } = runOptions(flags, watch);
    if (queue === undefined) throw new InputError('a worker needs a queue to serve, as in --queue redis://host:6379.');

    return { output: await worker({ ...options, queue }) };
  },
};
