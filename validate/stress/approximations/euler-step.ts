import { NoSolution } from '../../../src/errors.js';
import { lazy } from '../../../src/results.js';
import { type AffineDiscount, discountedGrowth } from '../../../src/sdfs/epstein-zin/affine/discount.js';
import { type GrowthRate, rateAt } from '../../../src/sdfs/epstein-zin/affine/growth-rate.js';
import { fixedStream, type Stream } from '../../../src/sdfs/epstein-zin/affine/jumps.js';
import { type Affine, affineAt, constantAffine, type State } from '../../../src/state.js';
import type { Entry } from '../subject.js';
import { affineModel } from './affine-solution.js';

/**
 * The log price that infinitely many Euler paths would give. Over a step with frozen coefficients, normal shocks and
 * Poisson counts, log E[M D exp(y·x')] is y·x + dt × rate(y; x), so the price is still affine in the states.
 */
function eulerLogPrice(rate: GrowthRate, years: number, stepsPerYear: number): Affine {
  const logPrice = [...constantAffine(0, rate.drift.length)];
  for (let step = 0; step < years * stepsPerYear; step++) {
    const change = rateAt(rate, logPrice.slice(1));
    for (let k = 0; k < logPrice.length; k++) logPrice[k] += change[k] / stepsPerYear;
  }
  if (logPrice.every(Number.isFinite)) return logPrice;
  throw new NoSolution('the Euler scheme explodes at this step: raise simulation.stepsPerYear');
}

export const eulerStep: Entry = {
  name: 'euler-step',
  source: 'Maruyama (1955)',
  formula:
    'drifts, variances and intensities are frozen over each of simulation.stepsPerYear steps, with no floor at 0',
  against: 'the same affine discount factor in continuous time',
  compare({ model }) {
    const affine = affineModel(model);
    if (!affine || affine.economy.states.length === 0) return;
    const { economy } = affine;
    const solved = lazy(() => affine.solve('integration'));
    const claim = (stream: Stream, years: number): Record<'approximate' | 'exact', (state: State) => number> => {
      const exact = lazy(() => solved().prices.claims(stream).strip(years));
      const logPrice = lazy(() => {
        const rate = discountedGrowth(economy, solved().affine as AffineDiscount, stream);
        return eulerLogPrice(rate, years, model.scenario.simulation.stepsPerYear);
      });
      return { approximate: (state) => Math.exp(affineAt(logPrice(), state)), exact: (state) => exact()(state) };
    };
    return {
      atState: {
        'bondPrice(10)': claim(fixedStream(economy), 10),
        'stripPrice(10)': claim(model.equity, 10),
        'stripPrice(50)': claim(model.equity, 50),
      },
    };
  },
};
