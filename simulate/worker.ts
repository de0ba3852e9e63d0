import { VERSION } from '../src/version.generated.js';
import { job as simulateJob } from './ensemble/job.js';
import { serveQueue } from './jobs/machine.js';
import type { AnyJob } from './jobs/queue/crews.js';
import type { ServeOptions } from './jobs/queue/serve.js';
import { loadPlugins } from './plugins.js';
import { job as priceJob } from './price/job.js';

export interface WorkerOptions extends ServeOptions {
  readonly queue: string;
  /** What it runs beside this module's own commands. The queue can name a job, but never supply one. */
  readonly jobs?: readonly AnyJob[];
}

export interface WorkerOutput {
  format: 1;
  version: string;
  command: 'worker';
  /** How many chunks it ran. */
  chunks: number;
}

/** Does the work of a queue until `signal` stops it, then hands back what it has not finished. */
export async function worker({ jobs = [], ...options }: WorkerOptions): Promise<WorkerOutput> {
  // A plug-in that cannot load should stop this worker now, not somebody's run later.
  await loadPlugins(options.plugins);
  const chunks = await serveQueue([simulateJob, priceJob, ...jobs], options);
  return { format: 1, version: VERSION, command: 'worker', chunks };
}
