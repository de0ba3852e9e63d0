import type { ChunkRunner, Job, RunOptions } from './job.js';

/** Loads the plug-ins and prepares the job, in whichever thread will run its chunks. */
export async function prepareJob<Input, Summary, Piece>(
  job: Job<Input, Summary, Piece>,
  input: Input,
  plugins: RunOptions['plugins'] = [],
): Promise<ChunkRunner<Summary, Piece>> {
  // The loader brings the scenario readers with it, which a thread with no plug-in need not pay for.
  return job.prepare(input, plugins.length > 0 ? await (await import('../plugins.js')).loadPlugins(plugins) : []);
}
