import { isSolved } from '../../calibrate/search/objective.js';
import { search } from '../../calibrate/search/search.js';
import { relativeError, targetsOf } from '../../calibrate/targets.js';
import { NoSolution } from '../../src/errors.js';
import { buildModel } from '../../src/scenario/model.js';
import type { Scenario } from '../../src/scenario/scenario.js';
import { disappointment as utility } from '../../src/sdfs/disappointment/index.js';
import { inPrintedUnits, type Settings, type Workbench } from './workbench.js';

export const DISAPPOINTMENT = 'sdf.disappointmentAversion';
export const CURVATURE = 'sdf.riskAversion';

export const MOMENTS = {
  'E Rf (%)': 'billReturn.mean',
  'E Rd (%)': 'equityReturn.mean',
  'sd Rf (%)': 'billReturn.sd',
  'sd Rd (%)': 'equityReturn.sd',
};

export async function momentsAt(bench: Workbench, set: Settings): Promise<Record<keyof typeof MOMENTS, number>> {
  return inPrintedUnits(await bench.values(MOMENTS, { set }));
}

/** Section 3: one size of disaster, a safe bill, and power utility but for disappointment. */
export function singleSize(probability: number, size = 0.25): Settings {
  return {
    'economy.disasters': { probability, sizes: size },
    'assets.bill.defaultProbability': 0,
    [CURVATURE]: 5,
    'sdf.eis': 0.2,
  };
}

export async function bestDisappointment(bench: Workbench, set: Settings): Promise<number> {
  return (await bench.fit({ set, free: { [DISAPPOINTMENT]: [0, 3] } })).found[DISAPPOINTMENT];
}

/** Section 4: the histogram of sizes. */
export function histogram(probability: number, meanSize: number, eis = 0.1): Settings {
  return {
    'economy.disasters.probability': probability,
    ...(probability > 0 && { 'economy.disasters.sizes.scaleToMean': meanSize }),
    'sdf.eis': eis,
  };
}

/** The best α on the paper's grid at one θ. */
export interface ValleyPoint {
  readonly disappointment: number;
  readonly curvature: number;
  readonly loss: number;
}

export const MOST_CURVATURE = 5;
const CURVATURES = { low: 0, high: MOST_CURVATURE, step: 0.1 };
const DISAPPOINTMENTS = Array.from({ length: 31 }, (_, tenths) => tenths / 10);

/** The errors that `calibrate` minimises, without checking the scenario and building its economy anew at each point. */
function relativeErrors(scenario: Scenario): (preferences: object) => number[] | undefined {
  const targets = targetsOf(scenario);
  const { sample, years } = scenario.simulation;
  const { economy, equity, bill } = buildModel(scenario);
  const own = scenario.sdf as unknown as Parameters<typeof utility.create>[0];
  return (preferences) => {
    try {
      const sdf = utility.create({ ...own, ...preferences }, economy, { equity, bill });
      const moments = sdf.closedForms?.moments?.(sample, years);
      return moments && targets.map((target) => relativeError(target, moments[target.name]()));
    } catch (error) {
      if (error instanceof NoSolution) return undefined;
      throw error;
    }
  };
}

/** Tries every point of the paper's grid. A θ at which no α has a solution is left out. */
export async function valley(bench: Workbench, set: Settings): Promise<ValleyPoint[]> {
  const errorsAt = relativeErrors(bench.scenario(set));
  const points: ValleyPoint[] = [];
  for (const disappointment of DISAPPOINTMENTS) {
    const best = await search(
      ([riskAversion]) => errorsAt({ riskAversion, disappointmentAversion: disappointment }),
      [CURVATURES],
      { signal: bench.run.signal },
    );
    if (isSolved(best)) points.push({ disappointment, curvature: best.point[0], loss: best.loss });
  }
  if (points.length === 0) throw new NoSolution('no point of the grid has a solution');
  return points;
}

export function lowest(points: readonly ValleyPoint[]): ValleyPoint {
  return points.reduce((best, point) => (point.loss < best.loss ? point : best));
}
