import type { Sample } from '../sample.js';
import type { SimulatorSetup } from './economy.js';

export type Drawing = SimulatorSetup['disasters'];

/** How disasters are drawn under each sample. Years are dropped afterwards, so that sample draws them all. */
export const DRAWING: Readonly<Record<Sample, Drawing>> = {
  population: 'drawn',
  'no-disaster': 'conditioned',
  'drop-disaster-years': 'drawn',
  'disasters-off': 'off',
};
