// Times `simulate` on one thread, for the scenario on stdin, and prints what the peers of peers/job print.
// As for them, start-up and a short warm-up run are not timed. Unlike theirs, the time includes solving the model.
import { json } from 'node:stream/consumers';
import { simulate } from 'disaster-mc/simulate';

const { scenario } = await json(process.stdin);
await simulate(scenario, { workers: 1, paths: 1024 });
const [wall, cpu] = [performance.now(), process.cpuUsage()];
const { results } = await simulate(scenario, { workers: 1 });
const { user, system } = process.cpuUsage(cpu);
console.log(JSON.stringify({ seconds: (performance.now() - wall) / 1e3, cpuSeconds: (user + system) / 1e6, results }));
