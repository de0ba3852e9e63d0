import { parentPort, workerData } from 'node:worker_threads';
import { toFailure } from '../simulate/jobs/failure.js';
import { PlacedError } from '../src/scenario/origin.js';
import type { AsideReply, AsideRequest } from './aside.js';
import type { CommandSpec } from './command.js';
import { COMMANDS } from './commands/index.js';

const { name, args, flags } = workerData as AsideRequest;
const spec = COMMANDS.find((command) => command.name === name) as CommandSpec;
const reply = await spec.run(args, flags, {}).then(
  (outcome): AsideReply => ({ outcome }),
  // With its field, an error that has its place would be given it again.
  (error): AsideReply => ({
    failure: { ...toFailure(error), ...(error instanceof PlacedError && { field: undefined }) },
  }),
);
// What a plug-in has printed goes first.
for (const stream of [process.stdout, process.stderr]) {
  if (stream.writableLength > 0) await new Promise<void>((resolve) => stream.end(resolve));
}
parentPort?.postMessage(reply);
