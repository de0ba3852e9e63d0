import { z } from 'zod';
import { affineField, readAffine } from '../economies/affine-field.js';
import type { Economy } from '../economies/economy.js';
import { InputError } from '../errors.js';
import { type Affine, affineAt, affineFunction, combineAffine, constantAffine, type State } from '../state.js';
import type { Equity, EquityDefinition } from './equity.js';

const volatility = z.number().nonnegative().describe('Volatility a year, between disasters');
const correlation = z.number().min(-1).max(1).default(0).describe('Correlation with consumption, between disasters');
const exposure = z.number().describe("Multiple of a disaster's log fall in consumption that the asset suffers");

function defineEquity<Parameters>(definition: EquityDefinition<Parameters>): EquityDefinition<Parameters> {
  return definition;
}

/** D = C^leverage, so by Itô's lemma the drift is φμ + φ(φ − 1)σ²/2. */
const levered = defineEquity({
  name: 'levered',
  parameters: z.object({
    leverage: z.number().default(1).describe('Dividends are consumption to this power'),
    drift: z.number().optional().describe('In continuous time, replaces the drift of dividends'),
  }),
  create({ leverage, drift }, { growth, time, states }) {
    if (drift !== undefined && time === 'yearly') {
      throw new InputError('has a meaning in continuous time only. Remove it.', 'assets.equity.drift');
    }
    return {
      type: 'levered',
      drift:
        drift === undefined
          ? combineAffine([leverage, growth.drift], [(leverage * (leverage - 1)) / 2, growth.variance])
          : constantAffine(drift, states.length),
      variance: affineFunction(combineAffine([leverage ** 2, growth.variance])),
      covariance: combineAffine([leverage, growth.variance]),
      leverage,
      jumpExposure: leverage,
      paysDividends: true,
    };
  },
});

/** For economies in which consumption's variance is constant. */
function correlatedStream(
  given: { drift: number; volatility: number; correlation: number; disasterExposure: number },
  { growth, states }: Economy,
): Omit<Equity, 'type' | 'paysDividends'> {
  const consumptionVolatility = Math.sqrt(growth.variance[0]);
  const loading = given.correlation * given.volatility;
  return {
    drift: constantAffine(given.drift, states.length),
    variance: affineFunction(constantAffine(given.volatility ** 2, states.length)),
    covariance: constantAffine(loading * consumptionVolatility, states.length),
    leverage: consumptionVolatility > 0 ? loading / consumptionVolatility : 0,
    jumpExposure: given.disasterExposure,
  };
}

const lognormal = defineEquity({
  name: 'lognormal',
  parameters: z.object({
    drift: z.number().describe('Drift of dD/D a year, between disasters'),
    volatility,
    correlation,
    disasterExposure: exposure.default(0),
  }),
  create: (given, economy) => ({ type: 'lognormal', paysDividends: true, ...correlatedStream(given, economy) }),
});

/** Meyerheim's (2025) return, log R = r + qJ. The price fixes the mean of r, so the payoff's drift is arbitrary. */
const reducedForm = defineEquity({
  name: 'reduced-form',
  parameters: z.object({ disasterExposure: exposure, volatility, correlation }),
  create: (given, economy) => ({
    type: 'reduced-form',
    paysDividends: false,
    ...correlatedStream({ ...given, drift: 0 }, economy),
  }),
});

/** The number φ with covariance = φ × variance in every state, if there is one. */
function commonRatio(covariance: Affine, variance: Affine): number | undefined {
  const lead = variance.findIndex((coefficient) => coefficient !== 0);
  const ratio = lead < 0 ? 0 : covariance[lead] / variance[lead];
  return covariance.every((c, i) => Math.abs(c - ratio * variance[i]) <= 1e-12 * Math.abs(c)) ? ratio : undefined;
}

/** Dividends share consumption's Brownian shock, so their variance is covariance² over consumption's variance. */
const affine = defineEquity({
  name: 'affine',
  parameters: z.object({
    drift: affineField.describe('Drift of dD/D between jumps'),
    covariance: affineField.describe('Covariance of dD/D with dC/C'),
  }),
  create(given, { growth, states }) {
    const names = states.map(({ name }) => name);
    const covariance = readAffine(given.covariance, names, 'assets.equity.covariance');
    const leverage = commonRatio(covariance, growth.variance);
    if (leverage === undefined && growth.variance[0] <= 0) {
      throw new InputError(
        'must vanish wherever economy.variance does. Make it a multiple of economy.variance.',
        'assets.equity.covariance',
      );
    }
    return {
      type: 'affine',
      drift: readAffine(given.drift, names, 'assets.equity.drift'),
      variance:
        leverage === undefined
          ? (state: State) => affineAt(covariance, state) ** 2 / affineAt(growth.variance, state)
          : affineFunction(combineAffine([leverage, covariance])),
      covariance,
      leverage,
      jumpExposure: undefined,
      paysDividends: true,
    };
  },
});

/** The first is the default. */
export const EQUITIES: readonly EquityDefinition[] = [levered, lognormal, affine, reducedForm];
