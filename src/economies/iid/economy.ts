import { certain, type Moments, mix } from '../../numerics/moments.js';
import type { Sample } from '../../sample.js';
import type { Economy } from '../economy.js';
import { type Disasters, NO_DISASTERS } from '../yearly/disasters.js';

/** Log growth is normal, plus a jump in the years of a disaster. Years are independent. */
export interface IidGrowth {
  readonly meanLogGrowth: number;
  readonly volatility: number;
  readonly disasters: Disasters;
}

export type IidEconomy = Economy & IidGrowth;

/** With independent years, the three ways to leave disasters out give one law. */
export function disastersIn(sample: Sample, { disasters }: IidGrowth): Disasters {
  return sample === 'population' ? disasters : NO_DISASTERS;
}

/** Of the year's jump in log consumption. */
export function jumpMoments({ probability, sizes }: Disasters): Moments {
  return mix([
    [1 - probability, certain(0)],
    [probability, sizes.centralMoments()],
  ]);
}
