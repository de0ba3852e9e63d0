/** Stands for machine.ts in a browser, where work runs on the calling thread. */
import type * as machine from './machine.js';

export const cores: typeof machine.cores = () => 1;

export const startThreads: typeof machine.startThreads = () => undefined;
