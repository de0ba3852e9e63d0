import type { State } from '../../state.js';
import type { AffineDynamics } from '../dynamics.js';
import { movesStates } from '../dynamics.js';
import type { SimulatorSetup } from '../economy.js';
import { type Drawn, type Measure, measureOf, survivalSlopes } from './measure.js';

/** Every block asks for the same times, so this many measures are kept. */
const REMEMBERED = 50_000;
/** A measure costs an ODE's solution, so finer steps share one. The midpoints of months and half months are nodes. */
const NODES_A_YEAR = 720;

/** The law that a simulator draws from, through time. */
export interface Sampling {
  /** The stationary start is weighted by exp(startSlope · x). */
  readonly startSlope: State;
  measureAt(time: number): Measure;
}

export function samplingOf(dynamics: AffineDynamics, { disasters, years, twist }: SimulatorSetup): Sampling {
  const zeros = dynamics.mean.map(() => 0);
  if (disasters !== 'conditioned') {
    // With disasters off the states keep their law, so a disaster that moves them must still strike, unseen.
    const drawn: Drawn = (type) => disasters === 'drawn' || !type.disaster || movesStates(type);
    const measure = measureOf(dynamics, twist ?? { growth: 0, states: zeros }, drawn);
    return { startSlope: zeros, measureAt: () => measure };
  }
  const drawn: Drawn = ({ disaster }) => !disaster;
  const slopeAt = survivalSlopes(dynamics, drawn, zeros);
  const known = new Map<number, Measure>();
  let latest: { states: State; measure: Measure } | undefined;
  return {
    startSlope: slopeAt(years),
    measureAt(exactTime) {
      const time = Math.round(exactTime * NODES_A_YEAR) / NODES_A_YEAR;
      const remembered = known.get(time);
      if (remembered) return remembered;
      const states = slopeAt(years - time);
      // Far from the sample's end the slope has settled, and one measure serves throughout.
      if (states === latest?.states) return latest.measure;
      latest = { states, measure: measureOf(dynamics, { growth: 0, states }, drawn) };
      if (known.size < REMEMBERED) known.set(time, latest.measure);
      return latest.measure;
    },
  };
}
