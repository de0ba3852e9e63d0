/** The toy job's worker or coordinator as a process, which a test can kill. SIGTERM asks it to end by itself. */
import { runOnQueue, serveQueue } from '#dist/simulate/jobs/machine.js';
import { job, toy } from './toy-job.mjs';

const [role, queue, chunks, input] = process.argv.slice(2);
const stopper = new AbortController();
process.once('SIGTERM', () => stopper.abort());
const options = { queue, signal: stopper.signal, onNotice: console.log };

if (role === 'worker') await serveQueue([job], { ...options, workers: 1, lockSeconds: 1 });
else await runOnQueue(toy(Number(chunks), JSON.parse(input)), options).catch(({ name }) => console.log(name));
