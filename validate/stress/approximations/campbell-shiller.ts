import { BLOCK } from '../../../src/kernel/kernel.js';
import { sum } from '../../../src/numerics/stable.js';
import { INTERNAL } from '../../../src/paths/columns.js';
import { compose, typicalState } from '../../../src/paths/returns.js';
import { lazy } from '../../../src/results.js';
import type { Model } from '../../../src/scenario/scenario.js';
import type { StateFunction } from '../../../src/state.js';
import type { Entry } from '../subject.js';
import { PathMeans, type Simulated, simulated, YearlyPaths } from './along-paths.js';

const LOG_RATIO = `${INTERNAL}log ratio`;

/** The mean of log P/D over the first block of paths, around which the return is expanded. */
function centreOf(walk: YearlyPaths, years: number): number {
  const size = walk.start(0);
  let total = 0;
  for (let year = 0; year < years; year++) {
    walk.nextYear();
    total += sum(walk.paths.step.after[LOG_RATIO].subarray(0, size));
  }
  return total / (size * years);
}

/** The means of the approximate log return, the exact one, and their squares. */
function returnMeans(model: Model, priceDividend: StateFunction): PathMeans {
  const { paths, years } = model.scenario.simulation;
  // An infinite price must give its own reason, which a table of it would not.
  priceDividend(typicalState(model));
  const walk = new YearlyPaths(model, { values: { [LOG_RATIO]: compose(Math.log, priceDividend) } });
  const centre = centreOf(walk, years);
  const [level, slope] = [Math.log1p(Math.exp(centre)), 1 / (1 + Math.exp(-centre))];
  const means = new PathMeans(4);
  const now = walk.paths.step.after[LOG_RATIO];
  for (let first = 0; first < paths; first += BLOCK) {
    const size = walk.start(first);
    const sums = Array.from({ length: size }, () => [0, 0, 0, 0]);
    for (let year = 0; year < years; year++) {
      const before = now.slice();
      walk.nextYear();
      for (let i = 0; i < size; i++) {
        const shared = walk.logDividend[i] - before[i];
        const approximate = shared + level + slope * (now[i] - centre);
        const exact = shared + Math.log1p(Math.exp(now[i]));
        sums[i][0] += approximate;
        sums[i][1] += exact;
        sums[i][2] += approximate * approximate;
        sums[i][3] += exact * exact;
      }
    }
    for (const totals of sums) means.add(totals.map((total) => total / years));
  }
  return means;
}

function meanOf(means: PathMeans): Simulated {
  const [approximate, exact] = means.mean;
  return { approximate, exact, se: means.standardError([1 / exact, -approximate / exact ** 2, 0, 0]) };
}

function sdOf(means: PathMeans): Simulated {
  const [mean, exactMean, square, exactSquare] = means.mean;
  const [variance, exactVariance] = [square - mean ** 2, exactSquare - exactMean ** 2];
  const ofLogRatio = [-mean / variance, exactMean / exactVariance, 0.5 / variance, -0.5 / exactVariance];
  const [approximate, exact] = [Math.sqrt(variance), Math.sqrt(exactVariance)];
  return { approximate, exact, se: (approximate / exact) * means.standardError(ofLogRatio) };
}

export const campbellShiller: Entry = {
  name: 'campbell-shiller',
  source: 'Campbell and Shiller (1988)',
  formula: "r ≈ κ0 + κ1 log(P/D)' − log(P/D) + Δ log D, expanded around the mean of log P/D",
  against: "log((P' + D')/P) along the same simulated years",
  compare({ model }) {
    const { economy, equity, sdf } = model;
    const priceDividend = sdf.closedForms?.atState?.priceDividend;
    if (!priceDividend || !equity.paysDividends || economy.states.length === 0 || sdf.states) return;
    const means = lazy(() => returnMeans(model, priceDividend));
    return {
      ofModel: { 'logReturn.mean': simulated(() => meanOf(means())), 'logReturn.sd': simulated(() => sdOf(means())) },
    };
  },
};
