/** Stands for machine.ts in a browser, where work runs on the calling thread. */
import { InputError } from '../../src/errors.js';
import type * as machine from './machine.js';

export const cores: typeof machine.cores = () => 1;

export const startThreads: typeof machine.startThreads = () => undefined;

async function refuseFile(path: string): Promise<never> {
  throw new InputError(`${path}: a browser cannot read files. Pass the object itself.`);
}

export const readPlugin: typeof machine.readPlugin = refuseFile;

export const readShardFile: typeof machine.readShardFile = refuseFile;

export const matchingFiles: typeof machine.matchingFiles = (path) => [path];

async function refuseQueue(): Promise<never> {
  throw new InputError('a browser cannot reach a queue. Leave out `queue`.');
}

export const runOnQueue: typeof machine.runOnQueue = refuseQueue;

export const serveQueue: typeof machine.serveQueue = refuseQueue;
