// How often a 95% interval of `simulate` covers the closed form. Prints a Markdown table.
//   node bench/coverage.mjs [--seeds 1000] [--only chain] [--paths 500] [--years 10000]
import { parseArgs } from 'node:util';
import { finishModel } from '#dist/simulate/ensemble/finish.js';
import { Accumulator } from '#dist/simulate/statistics/accumulator.js';
import { pilotLayout } from '#dist/simulate/statistics/pilot.js';
import { BLOCK, Kernel } from '#dist/src/kernel/kernel.js';
import { runKey } from '#dist/src/kernel/key.js';
import { normalQuantile } from '#dist/src/numerics/normal.js';
import { Histories } from '#dist/src/paths/histories.js';
import { resolveModel } from '#dist/src/scenario/model.js';
import { keepingMoments } from '#dist/validate/scenario/section.js';

const Z = normalQuantile(0.975);
const [LOWEST, HIGHEST] = [0.93, 0.97];
const KINDS = [/\.mean$/, /\.sd$/, /^sharpeRatio$/];

/** No bundled affine scenario has a closed form for the Sharpe ratio, which needs a single square-root state. */
const ONE_STATE = {
  version: 1,
  economy: {
    type: 'affine',
    states: { intensity: { drift: { constant: 0.004, intensity: -0.2 }, variance: { intensity: 0.005 } } },
    drift: { constant: 0.03, intensity: -0.2 },
    variance: 0.0004,
    jumps: [{ intensity: { intensity: 1 }, outcomes: [{ weight: 2, consumption: -0.15 }, { consumption: -0.35 }] }],
  },
  sdf: { type: 'epstein-zin', timePreference: 0.02, riskAversion: 3, eis: 1 },
  assets: { equity: { leverage: 2.6, drift: 0.03 } },
};

const SCENARIOS = {
  iid: 'meyerheim-2025',
  chain: 'dolmas-2015',
  'jump-diffusion': 'wachter-2013',
  affine: ONE_STATE,
  'gbm-max': 'guasoni-huberman-2015',
};

/** What `simulate` gives under each seed. The model is solved and tabulated once, which is most of a small run's time. */
async function* runs(source, size, seeds) {
  const model = keepingMoments(resolveModel(source, { ...size, sample: 'population' }));
  const kernel = new Kernel();
  const histories = new Histories(model, kernel);
  const layout = await pilotLayout(model, histories, kernel, BLOCK);
  const accumulator = new Accumulator(kernel, layout, histories);
  for (let seed = 1; seed <= seeds; seed++) {
    for (let first = 0; first < size.paths; first += BLOCK) {
      const lanes = Math.min(BLOCK, size.paths - first);
      histories.start(runKey(seed), first, lanes);
      accumulator.start(first / BLOCK, lanes);
      for (let year = 0; year < size.years; year++) {
        histories.nextYear();
        accumulator.addYear();
      }
    }
    yield finishModel(model, { layout, missing: histories.missing, warnings: [] }, accumulator.take());
  }
}

/** For each mean, s.d. and Sharpe ratio: the shares of runs whose interval covers, and that warn of it. */
async function coverage(source, size, seeds) {
  const found = new Map();
  for await (const { output, doubts } of runs(source, size, seeds)) {
    for (const [name, { z }] of Object.entries(output.results)) {
      if (z === undefined || !KINDS.some((kind) => kind.test(name))) continue;
      const counts = found.get(name) ?? { name, covered: 0, warned: 0 };
      counts.covered += Number(Math.abs(z) <= Z);
      counts.warned += Number(doubts.some(({ names }) => names.includes(name)));
      found.set(name, counts);
    }
  }
  return [...found.values()].map(({ name, covered, warned }) => ({
    name,
    covered: covered / seeds,
    warned: warned / seeds,
  }));
}

const percent = (share) => (100 * share).toFixed(1);

function row(economy, { paths, years }, statistics) {
  const trusted = statistics.filter(({ warned }) => warned < 0.5);
  const ranges = KINDS.map((kind) => {
    const shares = trusted.filter(({ name }) => kind.test(name)).map(({ covered }) => covered);
    return shares.length > 0 ? [...new Set([Math.min(...shares), Math.max(...shares)].map(percent))].join('-') : 'none';
  });
  const others = statistics
    .filter(({ covered, warned }) => covered < LOWEST || covered > HIGHEST || warned >= 0.5)
    .map(({ name, covered, warned }) => `\`${name}\` ${percent(covered)} (${Math.round(100 * warned)})`);
  const run = `${paths.toLocaleString('en-US')} × ${years.toLocaleString('en-US')}`;
  return `| \`${economy}\` | ${run} | ${ranges.join(' | ')} | ${others.join(', ')} |`;
}

const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: { seeds: text('1000'), only: text(''), paths: text('500'), years: text('10000') },
});
console.log(
  '| Economy | Paths × years | Means | S.d.s | Sharpe ratio | Warned of, or outside 93-97 (% of runs that warn) |',
);
console.log('|---|---|---|---|---|---|');
for (const [economy, source] of Object.entries(SCENARIOS)) {
  if (values.only && !values.only.split(',').includes(economy)) continue;
  for (const size of [
    { paths: Number(values.paths), years: 60 },
    { paths: 1, years: Number(values.years) },
  ]) {
    console.log(row(economy, size, await coverage(source, size, Number(values.seeds))));
  }
}
