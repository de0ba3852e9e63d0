import { BLOCK, Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import { stepsPerYear } from '../../src/paths/discounted.js';
import { Paths } from '../../src/paths/paths.js';
import { typicalState } from '../../src/paths/returns.js';
import type { Model } from '../../src/scenario/scenario.js';
import { affineAt } from '../../src/state.js';
import type { Finding } from '../check.js';

const STEPS = 6;
const MOST_PATHS = 1 << 18;
/** Neighbours, the next pair of SIMD lanes, and the same lane of the next block. */
const LAGS = [1, 2, BLOCK];
const RESOLUTION = 0.05;
/** With less variance, two paths may agree to every digit by chance. */
const LEAST_VARIANCE = 1e-6;
/** An odd number of paths from the middle of a block, so that each falls in another lane. */
const REDRAWN = { first: 101, size: 7 };

interface Totals {
  readonly growth: Float64Array;
  readonly discount: Float64Array;
}

/** Log growth and the log discount factor of some paths, over their first steps. */
function totals(model: Model, paths: Paths, purpose: string, first: number, count: number): Totals {
  const key = runKey(model.scenario.simulation.seed, purpose);
  const [growth, discount] = [new Float64Array(count), new Float64Array(count)];
  for (let done = 0; done < count; done += BLOCK) {
    const size = Math.min(BLOCK, count - done);
    paths.start(key, first + done, size, { state: typicalState(model) });
    for (let step = 0; step < STEPS; step++) {
      paths.advance(1 / stepsPerYear(model));
      for (let lane = 0; lane < size; lane++) {
        growth[done + lane] += paths.step.logGrowth[lane];
        discount[done + lane] += paths.logSdf[lane];
      }
    }
  }
  return { growth, discount };
}

/** The signs are symmetric whatever the law of growth, so under independence their products are fair coins. */
function correlation(signs: Float64Array, lag: number): Finding[] {
  let [sum, pairs] = [0, 0];
  for (let i = lag; i < signs.length; i++) {
    sum += signs[i] * signs[i - lag];
    pairs += Math.abs(signs[i] * signs[i - lag]);
  }
  if (pairs === 0) return [];
  const name = `correlation of paths ${lag} apart`;
  const se = 1 / Math.sqrt(pairs);
  return [{ name, group: 'independence', value: sum / pairs, closedForm: 0, se, allowance: 0, resolution: RESOLUTION }];
}

function noneOf(name: string, count: number): Finding {
  return { name, group: 'independence', value: count, closedForm: 0, allowance: 0, resolution: 1 };
}

/** Whether each path has a stream of its own, and depends on nothing else. */
export function independenceFindings(model: Model): Finding[] {
  const count = Math.min(Math.max(model.scenario.simulation.paths, 2 * BLOCK), MOST_PATHS);
  const paths = new Paths(model, new Kernel());
  const { growth, discount } = totals(model, paths, 'independence', 0, count);
  const twin = totals(model, paths, 'independence twin', 0, count);
  const signs = growth.map((value, i) => Math.sign(value - twin.growth[i]));
  const again = totals(model, paths, 'independence', REDRAWN.first, REDRAWN.size);
  const moved = again.growth.filter(
    (value, i) => value !== growth[REDRAWN.first + i] || again.discount[i] !== discount[REDRAWN.first + i],
  );
  const sorted = growth.toSorted();
  const isDiffuse = affineAt(model.economy.growth.variance, typicalState(model)) > LEAST_VARIANCE;
  // Among n² pairs of doubles a few may agree by chance, but not under two keys.
  const repeated = new Set(sorted.filter((value, i) => value === sorted[i - 1]));
  const suspects = isDiffuse ? [...growth.keys()].filter((i) => repeated.has(growth[i])) : [];
  const copies = suspects.length - new Set(suspects.map((i) => `${growth[i]} ${twin.growth[i]}`)).size;
  return [
    ...LAGS.flatMap((lag) => correlation(signs, lag)),
    ...(isDiffuse ? [noneOf('paths that copy another', copies)] : []),
    noneOf('paths that change with their block', moved.length),
  ];
}
