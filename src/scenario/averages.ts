import type { Economy, StationaryLaw } from '../economies/economy.js';
import { NoSolution } from '../errors.js';
import { type Formulas, lazy } from '../results.js';
import type { StateFunction } from '../state.js';

/** The far tail is the points of a rule that weigh less than this. */
const TAIL_WEIGHT = 1e-22;
/** An average to which the far tail gives more than this share has not converged. */
const TAIL_SHARE = 1e-4;

function average(weights: readonly number[], values: readonly number[], hasTail: boolean, what: string): number {
  let [total, size, tail] = [0, 0, 0];
  weights.forEach((weight, i) => {
    if (weight === 0) return;
    const term = weight * values[i];
    total += term;
    size += Math.abs(term);
    if (hasTail && weight < TAIL_WEIGHT) tail += Math.abs(term);
  });
  if (!Number.isFinite(size)) throw new NoSolution(`it is not finite in every state, so it has no ${what}`);
  if (tail > TAIL_SHARE * size) {
    throw new NoSolution(`its ${what} diverges, or nearly: it grows as fast as the stationary law's tail thins`);
  }
  return total;
}

/** `<name>.mean` and `<name>.sd` of each function, over the stationary law of the economy's states. */
export function stationaryAverages(economy: Economy, functions: Readonly<Record<string, StateFunction>>): Formulas {
  if (!economy.stationaryLaw && economy.states.length > 0) return {};
  const law = lazy((): StationaryLaw => economy.stationaryLaw?.() ?? { points: [[]], weights: [1] });
  const hasTail = economy.states.some(({ labels }) => !labels);
  return Object.fromEntries(
    Object.entries(functions).flatMap(([name, f]) => {
      const values = lazy(() => law().points.map((point, i) => (law().weights[i] > 0 ? f(point) : 0)));
      const isConstant = lazy(() => values().every((value) => value === values()[0]));
      const mean = lazy(() => (isConstant() ? values()[0] : average(law().weights, values(), hasTail, 'mean')));
      const sd = (): number => {
        const centre = mean();
        const squares = values().map((value) => (value - centre) * (value - centre));
        return Math.sqrt(average(law().weights, squares, hasTail, 'variance'));
      };
      return [
        [`${name}.mean`, mean],
        [`${name}.sd`, sd],
      ];
    }),
  );
}
