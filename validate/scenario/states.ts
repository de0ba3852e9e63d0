import { typicalState } from '../../src/paths/returns.js';
import type { Model, Scenario } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';

/** Irrational steps, one for each state, which spread the points evenly (Weyl 1916). */
const STRIDES = [2, 3, 5, 7, 11, 13, 17, 19].map(Math.sqrt);

/**
 * The states in the order in which checks visit them, over the range of each. The first is the highest of all.
 * An SDF's own states are at their initial values.
 */
export function visitedState(model: Model, index: number): State {
  const { states } = model.economy;
  const visited = states.map(({ labels, probabilities, range: [low, high] }, i) => {
    const share = 1 - ((index * STRIDES[i % STRIDES.length]) % 1);
    if (!labels) return low + share * (high - low);
    const reached = [...labels.keys()].filter((label) => probabilities?.[label] !== 0);
    return reached[index % reached.length];
  });
  return [...visited, ...typicalState(model).slice(states.length)];
}

/** Paths that are told where to start are not drawn from the stationary law. */
export function startsStationary({ economy }: Scenario): boolean {
  return economy.start === undefined;
}
