import { median } from 'simple-statistics';
import { pythonsWith } from '../installed.mjs';
import { disagreements, JOBS, jobInput, runOurs, runPeer } from '../jobs.mjs';
import { interleave, printTable, ratios, spread, verdict } from '../measure.mjs';

export const summary = "each economy's whole simulate job on one thread, beside NumPy and Numba";

/** The agreement is checked on this share of a job's paths. */
const CHECKED = 0.1;

async function checkAgreement(job, peers, scale) {
  const input = await jobInput(job, CHECKED * scale);
  const ours = runOurs(input).results;
  for (const peer of peers) {
    const faults = disagreements(ours, runPeer(peer, input).results, input.scenario.simulation.paths);
    if (faults.length > 0) throw new Error(`${peer.name} disagrees on ${job.name}:\n  ${faults.join('\n  ')}`);
  }
}

export async function run({ rounds, scale, cpu }) {
  const peers = ['numpy', 'numba'].flatMap(pythonsWith);
  for (const job of JOBS) await checkAgreement(job, peers, scale);
  if (peers.length > 0) console.log('  Every statistic of every peer agrees with ours.\n');

  const clock = cpu ? 'cpuSeconds' : 'seconds';
  const rows = [['', '', 'ns a path-year', 'its time over ours', 'against the fastest']];
  for (const job of JOBS) {
    const input = await jobInput(job, scale);
    const { economy, simulation } = input.scenario;
    const cost = (output) => (1e9 * output[clock]) / (simulation.paths * simulation.years);
    const contenders = [() => cost(runOurs(input)), ...peers.map((peer) => () => cost(runPeer(peer, input)))];
    const [ours, ...theirs] = await interleave(contenders, rounds);
    const best = Math.min(...theirs.map(median));
    rows.push([economy.type, 'disaster-mc', spread(ours)]);
    for (const [i, costs] of theirs.entries()) {
      const ratio = ratios(costs, ours);
      rows.push([
        '',
        peers[i].name,
        spread(costs),
        spread(ratio),
        median(costs) === best ? verdict(ratio, { atLeast: job.target }) : '',
      ]);
    }
  }
  printTable(rows);
}
