import type { StateFunction } from '../../state.js';
import type { Economy, StationaryLaw } from '../economy.js';
import type { Motion } from './motion.js';
import type { YearlyLaws } from './yearly-law.js';

/** What the theory of `shortfall` and `power` reads. */
export interface GbmMaxEconomy extends Economy {
  readonly peakDecay: number;
  readonly motion: Motion;
  /** The simulator moves this, not the ratio, so tracking it costs nothing and is exact. */
  readonly logPeakRatio: StateFunction;
  readonly yearlyLaws: YearlyLaws;
  stationaryLaw(): StationaryLaw;
}
