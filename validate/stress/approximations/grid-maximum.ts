import type { GbmMaxEconomy } from '../../../src/economies/gbm-max/economy.js';
import { depthOf } from '../../../src/economies/gbm-max/motion.js';
import { NoSolution } from '../../../src/errors.js';
import { stepCount, sum } from '../../../src/numerics/stable.js';
import { lazy } from '../../../src/results.js';
import type { StateFunction } from '../../../src/state.js';
import type { BuiltSubject, Entry } from '../subject.js';
import { depthRule, peakGain, stationaryChances } from './reflected-walk.js';

const MATURITY = 0.25;
const YIELD = `bondYield(${MATURITY})`;
/** The standard deviations, over the bond's life, beyond which a peak is out of reach. */
const PEAK_REACH = 6;

/** The economy whose peak is updated only at the dates of a grid that ends on the bond's maturity. */
interface Grid {
  bondYield: StateFunction;
  /** Over the grid's stationary law. Far from the peak a yield is the short rate. */
  meanOf(bondYield: StateFunction): number;
  meanPeakRatio(): number;
}

function gridOf({ model: { economy, scenario }, exact }: BuiltSubject): Grid {
  const { motion } = economy as GbmMaxEconomy;
  const { riskAversion, shortfallAversion = 0 } = scenario.sdf as { [name: string]: unknown } as Record<string, number>;
  const steps = stepCount(MATURITY, scenario.simulation.stepsPerYear);
  const dt = MATURITY / steps;
  const unit = Math.sqrt(motion.variance * dt);
  if (unit === 0) throw new NoSolution('with no volatility a grid misses no peak');
  const drift = (motion.drift * dt) / unit;
  const pricingDrift = drift - riskAversion * unit;
  const power = shortfallAversion * (riskAversion - 1) * unit;
  const rule = depthRule(PEAK_REACH * Math.sqrt(steps) + steps * (Math.abs(pricingDrift) + Math.abs(power)));
  const law = lazy(() => {
    if (drift > 0) return stationaryChances(rule, drift);
    throw new NoSolution('peakRatio has no stationary law');
  });
  const average = (values: readonly number[], beyond: number): number =>
    sum(law().chances.map((chance, i) => chance * values[i])) + law().beyond * beyond;
  const rate = exact('riskFreeRate');
  const ratios = rule.nodes.map((depth) => Math.exp(-unit * depth));
  const gain = lazy(() => peakGain(rule, pricingDrift, power, steps));
  return {
    bondYield: ([ratio]) => rate - Math.log1p(gain()(depthOf(ratio) / unit)) / MATURITY,
    meanOf: (bondYield) =>
      average(
        ratios.map((ratio) => bondYield([ratio])),
        rate,
      ),
    meanPeakRatio: () => average(ratios, (Math.exp(-unit * sum(rule.weights)) * 2 * drift) / (2 * drift + unit)),
  };
}

/** With no disasters, the depth on a grid is a reflected Gaussian walk. */
function lazyGrid(subject: BuiltSubject): (() => Grid) | undefined {
  const { economy, scenario } = subject.model;
  const applies = 'motion' in economy && ['shortfall', 'power'].includes(scenario.sdf.type);
  return applies && !(economy as GbmMaxEconomy).motion.falls ? lazy(() => gridOf(subject)) : undefined;
}

export const GRID_MAXIMUM: readonly Entry[] = [
  {
    name: 'grid-maximum',
    source: 'Lindley (1952); Spitzer (1956)',
    formula: 'the peak is the highest consumption at simulation.stepsPerYear dates a year',
    against: 'the continuous peak',
    compare(subject) {
      const grid = lazyGrid(subject);
      if (!grid) return;
      return {
        atState: { [YIELD]: (state) => grid().bondYield(state) },
        ofModel: {
          [`${YIELD}.atPeak`]: { approximate: () => grid().bondYield([1]), exact: () => subject.exact(YIELD, [1]) },
          [`${YIELD}.mean`]: () => grid().meanOf(grid().bondYield),
          'peakRatio.mean': () => grid().meanPeakRatio(),
        },
      };
    },
  },
  {
    name: 'grid-states',
    source: 'Lindley (1952); Spitzer (1956)',
    formula: 'the exact formula for a yield is fed with the peak ratios of that grid',
    against: 'the continuous peak',
    compare(subject) {
      const grid = lazyGrid(subject);
      return grid && { ofModel: { [`${YIELD}.mean`]: () => grid().meanOf((state) => subject.exact(YIELD, state)) } };
    },
  },
];
