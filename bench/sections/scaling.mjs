import { jobInput, runOurs } from '../jobs.mjs';
import { interleave, printTable, ratios, spread, verdict } from '../measure.mjs';

export const summary = 'how the time of simulate grows with threads, paths, years and states';

const OTHERS = ['meyerheim-2025', 'dolmas-2015', 'guasoni-huberman-2015', 'stochastic-mean'];
const wachter = (paths, run) => ({ name: 'wachter-2013', paths, run });

/** Each is the time of its first job over that of its second. */
const COMPARISONS = [
  ['one thread over two', { atLeast: 1.8 }, wachter(2e6), wachter(2e6, { workers: 2 })],
  ['ten times the paths', { atMost: 11 }, wachter(5e5), wachter(5e4)],
  ['ten times the years', { atMost: 11 }, wachter(5e4, { years: 600 }), wachter(5e4)],
  ['two states over one', { atMost: 4 }, { name: 'stochastic-mean', paths: 2e5 }, wachter(2e5)],
  ['jump-diffusion after four other economies', { atMost: 1.1 }, wachter(2e5, { after: OTHERS }), wachter(2e5)],
  ...OTHERS.slice(0, 3).map((name) => [
    `${name} after four other economies`,
    { atMost: 1.1 },
    { name, paths: 4e5, run: { after: ['wachter-2013', ...OTHERS.filter((other) => other !== name)] } },
    { name, paths: 4e5 },
  ]),
];

export async function run({ rounds, scale, cpu }) {
  const rows = [['', 'ratio of times', '']];
  for (const [label, target, ...jobs] of COMPARISONS) {
    const clock = cpu && !jobs[1].run?.workers ? 'cpuSeconds' : 'seconds';
    const inputs = await Promise.all(jobs.map(async (job) => ({ ...(await jobInput(job, scale)), run: job.run })));
    const [first, second] = await interleave(
      inputs.map((input) => () => runOurs(input)[clock]),
      rounds,
    );
    rows.push([label, spread(ratios(first, second)), verdict(ratios(first, second), target)]);
  }
  printTable(rows);

  const long = { ...(await jobInput(wachter(1), 1)), run: { paths: 1, years: 100_000 } };
  const [seconds] = await interleave([() => runOurs(long).seconds], rounds);
  console.log(`\n  One path of 100,000 years of wachter-2013 takes ${spread(seconds)} s.`);
}
