import { compile, pythonsWith } from '../installed.mjs';
import { JOBS, jobInput, runOurs } from '../jobs.mjs';
import { benchPath, interleave, printTable, ratios, runJson, spread } from '../measure.mjs';

export const summary = 'our whole job, beside the bare steps of QuantLib, NumPy, Numba and the C ceiling';

/** For each economy, the workload of peers/steps/workloads.py that takes the same kind of step. */
const WORKLOADS = {
  iid: { workload: 'W1', paths: 100_000 },
  chain: { workload: 'W2', paths: 100_000 },
  'jump-diffusion': { workload: 'W3-qe', paths: 10_000, monthly: true },
  'gbm-max': { workload: 'W4', paths: 10_000, monthly: true },
};
/** QuantLib repeats its run five times, at many times the cost a step. */
const QUANTLIB_SHARE = 0.1;

const source = (file) => benchPath(`peers/steps/${file}`);

function installedPeers() {
  const [cc, cxx] = [process.env.CC ?? 'gcc', process.env.CXX ?? 'g++'];
  const wide = process.arch === 'x64' ? ['-mprefer-vector-width=512'] : [];
  const ceiling = compile('the C ceiling', cc, [
    '-O3',
    '-march=native',
    ...wide,
    '-ffast-math',
    source('ceiling.c'),
    '-lm',
  ]);
  const quantLib = compile('QuantLib', cxx, ['-O3', '-march=native', source('quantlib.cpp'), '-lQuantLib']);
  return [
    ceiling && { name: 'C ceiling', command: [ceiling, 'vector'] },
    quantLib && { name: 'QuantLib', command: [quantLib], share: QUANTLIB_SHARE, monthlyOnly: true },
    ...['numpy', 'numba']
      .flatMap(pythonsWith)
      .map(({ name, library, python }) => ({ name, command: [python, source(`${library}_peer.py`)] })),
  ].filter(Boolean);
}

/** Bare steps have parameters of their own, so they are checked against one another, by their mean growth and return. */
function checkAgreement(peers, outputs, workload) {
  const [first] = outputs;
  for (const [i, output] of outputs.entries()) {
    for (const series of ['g', 'r']) {
      const se = Math.sqrt(first[`var_${series}`] * (1 / first.steps + 1 / output.steps));
      if (Math.abs(output[`mean_${series}`] - first[`mean_${series}`]) <= 6 * se) continue;
      throw new Error(`${peers[i].name} and ${peers[0].name} disagree on mean_${series} of ${workload}`);
    }
  }
}

export async function run({ rounds, scale }) {
  const installed = installedPeers();
  const rows = [['', '', 'CPU ns a path-step', 'its time over ours']];
  for (const job of JOBS) {
    const input = await jobInput(job, scale);
    const { economy, simulation } = input.scenario;
    const { workload, paths, monthly } = WORKLOADS[economy.type];
    const peers = installed.filter(({ monthlyOnly }) => monthly || !monthlyOnly);
    const bare = peers.map(({ command: [program, ...args], share = 1 }) => {
      const count = String(Math.ceil(paths * scale * share));
      return () => runJson(program, [...args, workload, count]);
    });
    const [whole, ...outputs] = await interleave([() => runOurs(input), ...bare], rounds);
    checkAgreement(
      peers,
      outputs.map(([output]) => output),
      workload,
    );
    const steps = simulation.paths * simulation.years * (monthly ? simulation.stepsPerYear : 1);
    const ours = whole.map(({ cpuSeconds }) => (1e9 * cpuSeconds) / steps);
    rows.push([economy.type, 'disaster-mc, whole job', spread(ours)]);
    for (const [i, runs] of outputs.entries()) {
      const costs = runs.map((output) => output.ns_per_step);
      rows.push(['', peers[i].name, spread(costs), spread(ratios(costs, ours))]);
    }
  }
  printTable(rows);
  console.log('\n  A bare step sums two series and their squares, and each peer reports the best of its repeats.');
}
