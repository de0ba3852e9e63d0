import { loadScenario } from '#dist/simulate/load.js';
import { sizeLaw } from '#dist/src/disasters/sizes.js';
import { benchPath, runJson } from './measure.mjs';

/** One scenario for each economy. `target` is how many times as fast as the fastest Python peer it is to run. */
export const JOBS = [
  { name: 'meyerheim-2025', paths: 1_000_000, target: 3 },
  { name: 'dolmas-2015', paths: 300_000, target: 1.5 },
  { name: 'wachter-2013', paths: 200_000, target: 3 },
  { name: 'guasoni-huberman-2015', paths: 200_000, target: 3 },
];

/** With fewer, the standard errors of the higher moments do not hold. */
const FEWEST_PATHS = 2000;

/** What every contender reads on stdin. */
export async function jobInput({ name, paths }, scale) {
  const { scenario } = await loadScenario(name, {
    sample: 'population',
    paths: Math.max(FEWEST_PATHS, Math.round(paths * scale)),
  });
  const given = scenario.economy.disasters?.sizes;
  if (given === undefined) return { scenario };
  const { outcomes } = sizeLaw(given, 'economy.disasters.sizes');
  const values = outcomes.map(({ logJump }) => -Math.expm1(logJump));
  return { scenario, sizes: { values, weights: outcomes.map(({ probability }) => probability) } };
}

export function runOurs(input) {
  return runJson(process.execPath, [benchPath('timed-simulate.mjs')], input);
}

export function runPeer({ python, library }, input) {
  return runJson(python, [benchPath('peers/job/simulate.py'), library], input);
}

/** With some 250 comparisons a peer, 4 would raise false alarms. */
const STANDARD_ERRORS = 5;
/** Of the distance between a statistic's outer quantiles, times √paths. Sampling moves a normal's by about 0.9. */
const QUANTILE_GAP = 10;

/** How a peer's results differ from ours. A statistic that it leaves out counts, since it would be doing less work. */
export function disagreements(ours, theirs, paths) {
  return Object.entries(ours).flatMap(([name, { value, se, quantiles }]) => {
    if (value === null) return [];
    const other = theirs[name];
    if (!other) return [`${name} is missing`];
    // No standard error holds where the estimator's variance is infinite.
    if (se === null) return [];
    const allowed = STANDARD_ERRORS * Math.hypot(se, other.se) + 1e-9;
    if (!(Math.abs(value - other.value) <= allowed)) return [`${name} is ${other.value}, and ours ${value} ± ${se}`];
    // Higher moments of one path hang on a few disasters, so their quantiles jump between clusters.
    if (!name.endsWith('Return.mean') || !other.quantiles) return [];
    const gap = (QUANTILE_GAP * (quantiles['0.95'] - quantiles['0.05'])) / Math.sqrt(paths);
    const levels = Object.keys(quantiles).filter(
      (level) => !(Math.abs(quantiles[level] - other.quantiles[level]) <= gap),
    );
    return levels.map(
      (level) => `the ${level} quantile of ${name} is ${other.quantiles[level]}, and ours ${quantiles[level]}`,
    );
  });
}
