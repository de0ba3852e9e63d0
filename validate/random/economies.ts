import fc, { type Arbitrary } from 'fast-check';
import { BUNDLED_SIZES } from '../../src/disasters/bundled.generated.js';
import type { Part } from '../../src/scenario/scenario.js';
import { between, law, maybe, orLimit, short } from './numbers.js';

const fall = orLimit(between(0.05, 0.45), 0, 0.001, 0.7);
const name = fc.constantFrom(...Object.keys(BUNDLED_SIZES));
const falls = fc.oneof(
  { withCrossShrink: true },
  fall,
  fc.array(fall, { minLength: 1, maxLength: 4 }),
  fc.record({ values: fc.tuple(fall, fall, fall), weights: law(3) }),
  name,
  fc.record({ name, atLeast: maybe(between(0.1, 0.3)), scaleToMean: maybe(between(0.1, 0.3)) }),
  fc.record({ powerLaw: fc.record({ exponent: between(20, 3), minimum: orLimit(between(0.02, 0.2), 0) }) }),
);
const lognormal = fc.record({
  lognormal: fc.record({ meanLog: between(-0.05, -0.4), sdLog: orLimit(between(0.02, 0.25), 0) }),
});
const sizes = fc.oneof({ withCrossShrink: true }, { arbitrary: falls, weight: 6 }, { arbitrary: lognormal, weight: 1 });

const growth = orLimit(between(0.02, 0.04), 0, -0.01);
const volatility = orLimit(between(0.01, 0.05), 0, 1e-5, 0.12);
const probability = orLimit(between(0.01, 0.15), 0, 1e-6, 0.5, 1);
const rate = orLimit(between(0.01, 0.15), 0, 1e-6, 1);

const iid = fc.record({
  type: fc.constant('iid'),
  meanLogGrowth: growth,
  volatility,
  disasters: maybe(fc.record({ probability, sizes }), 8),
});

function chainOf(size: number): Arbitrary<Part> {
  const many = <T>(arbitrary: Arbitrary<T>): Arbitrary<T[]> =>
    fc.array(arbitrary, { minLength: size, maxLength: size });
  return fc.record({
    type: fc.constant('chain'),
    states: many(orLimit(between(0.06, -0.04), 0.02)).map((all) =>
      all.map((net, i) => ({ name: `s${i}`, growth: net })),
    ),
    transitions: many(law(size)),
    start: fc.constantFrom(undefined, undefined, undefined, undefined, 's0'),
    disasters: maybe(fc.record({ probability, sizes, recovery: maybe(law(size)) }), 6),
  });
}

/** The variance is a multiple of the largest at which Feller's condition holds. */
const squareRoot = fc
  .record({
    mean: orLimit(between(0.01, 0.08), 0.001, 0.3),
    reversion: orLimit(between(0.5, 0.05), 0.01, 2),
    strain: orLimit(between(0.1, 3), 0, 1e-8, 1, 8),
  })
  .map(({ mean, reversion, strain }) => ({
    mean,
    reversion,
    volatility: short(Math.sqrt(2 * reversion * mean * strain)),
  }));

const jumpDiffusion = fc.record({
  type: fc.constant('jump-diffusion'),
  drift: growth,
  volatility,
  disasters: maybe(
    fc.record({ intensity: fc.oneof({ withCrossShrink: true }, rate, squareRoot, squareRoot, squareRoot), sizes }),
    12,
  ),
});

const gbmMax = fc.record({
  type: fc.constant('gbm-max'),
  drift: growth,
  volatility,
  peakDecay: orLimit(between(0, 0.03), 0),
  disasters: maybe(fc.record({ intensity: rate, sizes: falls })),
});

const outcomes = fc.array(
  fc.record({ weight: between(1, 0.1), consumption: orLimit(between(-0.05, -0.4), 0), dividend: between(0, -0.8) }),
  { minLength: 1, maxLength: 3 },
);

/** An intensity with any of: a moving target, self-excitation, scares, stochastic variance and a trend in growth. */
const affine = fc
  .record({
    drift: growth,
    volatility,
    intensity: maybe(squareRoot, 6),
    outcomes,
    target: fc.constantFrom(undefined, undefined, undefined, { reversion: 0.1, variance: 0.0009 }),
    excitement: fc.oneof(fc.constant(0), fc.constant(0), between(0, 0.6)),
    scare: fc.oneof(fc.constant(0), fc.constant(0), between(0, 0.3)),
    trend: fc.oneof(
      fc.constant(undefined),
      fc.record({ reversion: between(1, 0.1), sd: orLimit(between(0.001, 0.008), 0) }),
    ),
    heteroskedastic: fc.boolean(),
  })
  .map(({ drift, volatility, intensity, outcomes, target, excitement, scare, trend, heteroskedastic }): Part => {
    const states: Record<string, object> = {};
    const noise = (variance: number): object | number =>
      intensity && heteroskedastic
        ? { constant: short(variance / 2), intensity: short(variance / (2 * intensity.mean)) }
        : short(variance);
    if (trend) states.trend = { drift: { trend: -trend.reversion }, variance: noise(trend.sd ** 2) };
    const consumption = {
      type: 'affine',
      states,
      drift: trend ? { constant: drift, trend: 1 } : drift,
      variance: noise(volatility ** 2),
    };
    if (!intensity) return { ...consumption, jumps: [{ intensity: scare, outcomes }] };

    const { mean, reversion } = intensity;
    const pull = target ? { target: reversion } : { constant: short(reversion * mean) };
    states.intensity = {
      drift: { ...pull, intensity: -reversion },
      variance: { intensity: short(intensity.volatility ** 2) },
    };
    if (target) {
      const targetDrift = { constant: short(target.reversion * mean), target: -target.reversion };
      states.target = { drift: targetDrift, variance: { target: target.variance } };
    }
    const moves = excitement > 0 ? { states: { intensity: short(excitement * reversion) } } : {};
    const disasters = { intensity: { intensity: 1 }, outcomes: outcomes.map((outcome) => ({ ...outcome, ...moves })) };
    const scares = {
      name: 'scare',
      disaster: false,
      intensity: scare,
      outcomes: [{ consumption: -0.01, states: { intensity: 0.02 } }],
    };
    return { ...consumption, jumps: scare > 0 ? [disasters, scares] : [disasters] };
  });

/** How to draw each built-in economy, by its name. The dearer that one is to solve, the less often it is drawn. */
export const ECONOMY_DRAWS: Readonly<Record<string, { arbitrary: Arbitrary<Part>; weight: number }>> = {
  iid: { arbitrary: iid, weight: 5 },
  chain: { arbitrary: fc.integer({ min: 1, max: 5 }).chain(chainOf), weight: 6 },
  'jump-diffusion': { arbitrary: jumpDiffusion, weight: 3 },
  affine: { arbitrary: affine, weight: 2 },
  'gbm-max': { arbitrary: gbmMax, weight: 4 },
};
