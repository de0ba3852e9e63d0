import { lazy } from '../../../src/results.js';
import { priceResults } from '../../../src/sdfs/epstein-zin/affine/results.js';
import type { Method } from '../../../src/sdfs/sdf.js';
import type { StateFunction } from '../../../src/state.js';
import { type Entry, isExact } from '../subject.js';
import { affineModel } from './affine-solution.js';

const QUANTITIES = ['priceDividend', 'wealthConsumption', 'equityPremium', 'equityPremium.state'];

function byMethod(method: Method): Entry['compare'] {
  return ({ model, exact }) => {
    const affine = affineModel(model);
    if (!affine || !isExact(model)) return;
    const results = lazy(() => priceResults(affine.economy, affine.solve(method).prices, model).atState);
    const approximate =
      (name: string): StateFunction =>
      (state) =>
        results()[name](state);
    const byStrips = {
      approximate: approximate('wealthConsumption.strips'),
      exact: ((state) => exact('wealthConsumption', state)) as StateFunction,
    };
    return {
      atState: {
        ...Object.fromEntries(QUANTITIES.map((name) => [name, approximate(name)])),
        ...(method === 'integration' && affine.recursive && { 'wealthConsumption.strips': byStrips }),
      },
    };
  };
}

export const TSAI_WACHTER: readonly Entry[] = [
  {
    name: 'integration',
    source: 'Tsai and Wachter (2017)',
    formula: 'log W/C is linear in the states; P/D is the integral of the strips that this implies',
    against: 'the exact solution',
    compare: byMethod('integration'),
  },
  {
    name: 'log-linear',
    source: 'Tsai and Wachter (2017), Appendix B',
    formula: 'log W/C and log P/D are both linear in the states',
    against: 'the exact solution',
    compare: byMethod('log-linear'),
  },
];
