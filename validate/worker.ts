import { job as simulateJob } from '../simulate/ensemble/job.js';
import type { RunOptions } from '../simulate/jobs/job.js';
import { serveQueue } from '../simulate/jobs/machine.js';
import { loadPlugins } from '../simulate/plugins.js';
import { job as priceJob } from '../simulate/price/job.js';
import { VERSION } from '../src/version.generated.js';
import { job as pathsJob } from './paths/job.js';
import { job as randomJob } from './random/job.js';
import { job as stressJob } from './stress/job.js';

/** All that a worker will run: the queue can name a job, but never supply one. Only this layer can see them all. */
const JOBS = [simulateJob, priceJob, pathsJob, randomJob, stressJob];

export interface WorkerOptions extends Omit<RunOptions, 'onProgress'> {
  readonly queue: string;
}

export interface WorkerOutput {
  format: 1;
  version: string;
  command: 'worker';
  warnings: string[];
  /** How many chunks it ran. */
  chunks: number;
}

/** Does the work of a queue until `signal` stops it, then hands back what it has not finished. */
export async function worker(options: WorkerOptions): Promise<WorkerOutput> {
  // A plug-in that cannot load should stop this worker now, not somebody's run later.
  await loadPlugins(options.plugins);
  return { format: 1, version: VERSION, command: 'worker', warnings: [], chunks: await serveQueue(JOBS, options) };
}
