// Times `simulate` for the scenario on stdin, and prints what the peers of peers/job print.
// As for them, start-up and a short warm-up run are not timed. Unlike theirs, the time includes solving the model.
import { json } from 'node:stream/consumers';
import { simulate } from 'disaster-mc/simulate';

const { scenario, run: { after = [], ...options } = {} } = await json(process.stdin);
for (const other of after) await simulate(other, { workers: 1, paths: 20_000 });
await simulate(scenario, { workers: 1, paths: 8192 });
const [wall, cpu] = [performance.now(), process.cpuUsage()];
const { results } = await simulate(scenario, { workers: 1, ...options });
const { user, system } = process.cpuUsage(cpu);
console.log(JSON.stringify({ seconds: (performance.now() - wall) / 1e3, cpuSeconds: (user + system) / 1e6, results }));
