import type { Equity } from '../../../src/assets/equity.js';
import type { SizeLaw } from '../../../src/disasters/size-law.js';
import type { AffineEconomy, JumpType } from '../../../src/economies/dynamics.js';
import { movesStates } from '../../../src/economies/dynamics.js';
import type { Economy } from '../../../src/economies/economy.js';
import type { GbmMaxEconomy } from '../../../src/economies/gbm-max/economy.js';
import { gbmMax } from '../../../src/economies/gbm-max/index.js';
import { type IidEconomy, jumpMoments } from '../../../src/economies/iid/economy.js';
import { iid } from '../../../src/economies/iid/index.js';
import { sum } from '../../../src/numerics/stable.js';
import { lazy } from '../../../src/results.js';
import { hasDisasters } from '../../../src/scenario/has-disasters.js';
import { definitionNamed, sdfsWith } from '../../../src/scenario/parts.js';
import type { Model } from '../../../src/scenario/scenario.js';
import { type Affine, affineAt, combineAffine, type State } from '../../../src/state.js';
import { type Entry, isExact, resultOf } from '../subject.js';

/** What jumps add in a year to the first two cumulants of log consumption and log dividends, per unit of `rate`. */
interface Cumulants {
  readonly rate: Affine;
  readonly consumption: { readonly mean: number; readonly variance: number };
  readonly dividend: { readonly mean: number; readonly variance: number };
  readonly covariance: number;
}

/** An economy with no jumps, and what they added. */
interface Twin {
  readonly economy: Economy;
  readonly jumps: readonly Cumulants[];
}

function levered(rate: Affine, mean: number, variance: number, { jumpExposure = 0 }: Equity): Cumulants {
  return {
    rate,
    consumption: { mean, variance },
    dividend: { mean: jumpExposure * mean, variance: jumpExposure ** 2 * variance },
    covariance: jumpExposure * variance,
  };
}

/** The cumulants of a compound Poisson process are its intensity times the raw moments of a jump. */
function ofSizes(rate: Affine, sizes: SizeLaw, equity: Equity): Cumulants {
  const [mean, variance] = sizes.centralMoments();
  return levered(rate, mean, variance + mean ** 2, equity);
}

function ofJump({ intensity: rate, sizes, outcomes }: JumpType, equity: Equity): Cumulants {
  const moment = (c: number, d: number): number =>
    sum(outcomes.map(({ probability, consumption, dividend }) => probability * consumption ** c * dividend ** d));
  if (equity.jumpExposure !== undefined) {
    return sizes ? ofSizes(rate, sizes, equity) : levered(rate, moment(1, 0), moment(2, 0), equity);
  }
  return {
    rate,
    consumption: { mean: moment(1, 0), variance: moment(2, 0) },
    dividend: { mean: moment(0, 1), variance: moment(0, 2) },
    covariance: moment(1, 1),
  };
}

function plus(base: Affine, jumps: readonly Cumulants[], term: (jump: Cumulants) => number): Affine {
  return combineAffine([1, base], ...jumps.map((jump) => [term(jump), jump.rate] as const));
}

function matchedGrowth({ growth }: Economy, jumps: readonly Cumulants[]): Economy['growth'] {
  return {
    drift: plus(growth.drift, jumps, ({ consumption }) => consumption.mean + consumption.variance / 2),
    variance: plus(growth.variance, jumps, ({ consumption }) => consumption.variance),
  };
}

function matchedEquity(equity: Equity, jumps: readonly Cumulants[]): Equity {
  return {
    ...equity,
    drift: plus(equity.drift, jumps, ({ dividend }) => dividend.mean + dividend.variance / 2),
    covariance: plus(equity.covariance, jumps, ({ covariance }) => covariance),
    variance: (state) =>
      equity.variance(state) + sum(jumps.map(({ rate, dividend }) => affineAt(rate, state) * dividend.variance)),
  };
}

function iidTwin({ economy, equity }: Model): Twin {
  const { meanLogGrowth, volatility, disasters } = economy as IidEconomy;
  const [mean, variance] = jumpMoments(disasters);
  return {
    economy: iid.create({ meanLogGrowth: meanLogGrowth + mean, volatility: Math.sqrt(volatility ** 2 + variance) }),
    jumps: [levered([1], mean, variance, equity)],
  };
}

function peakTwin({ economy, equity }: Model): Twin {
  const { motion, peakDecay } = economy as GbmMaxEconomy;
  const jumps = motion.falls ? [ofSizes([motion.falls.intensity, 0], motion.falls.sizes, equity)] : [];
  const { drift, variance } = matchedGrowth(economy, jumps);
  return { economy: gbmMax.create({ drift: drift[0], volatility: Math.sqrt(variance[0]), peakDecay }), jumps };
}

function affineTwin({ economy, equity }: Model): Twin {
  const { dynamics } = economy as AffineEconomy;
  const jumps = dynamics.jumps.map((jump) => ofJump(jump, equity));
  const growth = matchedGrowth(economy, jumps);
  return { economy: { ...economy, growth, dynamics: { ...dynamics, jumps: [] } } as AffineEconomy, jumps };
}

/** A jump that moves the states has no Gaussian twin here, since their shocks are independent of consumption's. */
function twinMaker({ economy, scenario }: Model): ((model: Model) => Twin) | undefined {
  if (!hasDisasters(scenario)) return;
  if ('meanLogGrowth' in economy) return iidTwin;
  if ('motion' in economy) return peakTwin;
  const jumps = (economy as Partial<AffineEconomy>).dynamics?.jumps;
  return jumps && !jumps.some(movesStates) ? affineTwin : undefined;
}

export const lognormal: Entry = {
  name: 'lognormal',
  source: 'Hansen and Singleton (1983); Martin (2013) for the cumulants that it drops',
  formula: 'log E e^x ≈ E x + Var x/2: jumps become normal shocks with the same mean and variance',
  compare({ model, plugins }) {
    const makeTwin = twinMaker(model);
    if (!makeTwin || !isExact(model)) return;
    const twin = lazy((): Model => {
      const { economy, jumps } = makeTwin(model);
      const { type, ...parameters } = model.scenario.sdf;
      const market = { equity: matchedEquity(model.equity, jumps), bill: model.bill };
      const sdf = definitionNamed(type, sdfsWith(plugins), 'sdf').create(parameters, economy, market);
      return { ...model, ...market, economy, sdf };
    });
    const names = ['riskFreeRate', 'equityPremium', ...(model.equity.paysDividends ? ['priceDividend'] : [])].filter(
      (name) => model.sdf.closedForms?.atState?.[name],
    );
    return { atState: Object.fromEntries(names.map((name) => [name, (x: State) => resultOf(twin(), name)(x)])) };
  },
};
