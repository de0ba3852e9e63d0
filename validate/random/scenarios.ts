import fc, { type Arbitrary } from 'fast-check';
import type { EconomyDefinition } from '../../src/economies/economy.js';
import { ECONOMIES } from '../../src/economies/registry.js';
import { SAMPLES } from '../../src/sample.js';
import { hasMeaningOn } from '../../src/scenario/parts.js';
import type { Part } from '../../src/scenario/scenario.js';
import { SDFS } from '../../src/sdfs/registry.js';
import { METHODS } from '../../src/sdfs/sdf.js';
import { ECONOMY_DRAWS } from './economies.js';
import { between, orLimit } from './numbers.js';

/** A scenario as a user would write it, but for its seed and its number of paths. */
export interface Draft {
  readonly economy: Part;
  readonly sdf: Part;
  readonly assets: object;
  readonly simulation: object;
}

export interface Draw {
  readonly draft: Draft;
  /** If set, impatience is lowered this share of the way to where equity or utility ceases to exist. */
  readonly towardsEdge?: number;
}

const timePreference = orLimit(between(0.04, 0.01), 0, -0.01, 0.2);
const riskAversion = orLimit(between(2, 6), 1, 0, 0.5, 1.000001, 12);
const eis = orLimit(between(2, 0.4), 1, 1, 0.999999, 0.1);
const usual = { timePreference, riskAversion };

/** Recursive utility needs some impatience, which `towardsEdge` then takes away. */
const recursive = { timePreference: between(0.04, 0.01), riskAversion, eis };

const SDF_DRAWS: Readonly<Record<string, Arbitrary<object>>> = {
  power: fc.record(usual),
  'entropic-tilt': fc.record({ ...usual, tailAversion: orLimit(between(0.5, 5), 0, 15) }),
  'epstein-zin': fc.record(recursive),
  disappointment: fc.record({
    ...recursive,
    disappointmentAversion: orLimit(between(0.1, 2), 0),
    disappointmentThreshold: orLimit(between(1, 0.9), 1),
  }),
  shortfall: fc.record({ ...usual, shortfallAversion: orLimit(between(0.1, 0.8), 0, 0.99) }),
};

const stream = {
  volatility: orLimit(between(0.05, 0.25), 0),
  correlation: orLimit(between(0, 0.9), 1, -1),
  disasterExposure: orLimit(between(1, 3), 0, -0.5),
};
const leverage = orLimit(between(1, 3), 1, 0, -1);

/** The covariance of affine dividends is a multiple of consumption's variance, or of its constant part. */
function affineEquity({ variance }: Part): Arbitrary<object> {
  const terms = Object.entries(typeof variance === 'number' ? { constant: variance } : (variance as object));
  return fc.tuple(between(0.01, 0.04), leverage, fc.boolean()).map(([drift, multiple, isConstant]) => {
    const kept = isConstant ? terms.slice(0, 1) : terms;
    return { drift, covariance: Object.fromEntries(kept.map(([name, value]) => [name, multiple * value])) };
  });
}

const EQUITY_DRAWS: Readonly<Record<string, (economy: Part) => Arbitrary<object>>> = {
  // An economy in continuous time is one that states its drift.
  levered: (economy) =>
    fc.record({ leverage, ...('drift' in economy && { drift: fc.constantFrom(undefined, undefined, 0.02) }) }),
  lognormal: () => fc.record({ drift: between(0, 0.03), ...stream }),
  'reduced-form': () => fc.record(stream),
  affine: affineEquity,
};

function typed(type: string, parameters: Arbitrary<object>): Arbitrary<Part> {
  return parameters.map((given) => ({ type, ...given }));
}

function drafts({ name, equityTypes }: EconomyDefinition): Arbitrary<Draft> {
  const sdfs = SDFS.filter((sdf) => sdf.name in SDF_DRAWS && hasMeaningOn(sdf, name)).map((sdf) =>
    typed(sdf.name, SDF_DRAWS[sdf.name]),
  );
  const holdings = ECONOMY_DRAWS[name].arbitrary.chain((economy) =>
    fc.record({
      economy: fc.constant(economy),
      equity: fc.oneof(
        { withCrossShrink: true },
        ...equityTypes.filter((type) => type in EQUITY_DRAWS).map((type) => typed(type, EQUITY_DRAWS[type](economy))),
      ),
    }),
  );
  const bill = fc.record({ defaultProbability: fc.constantFrom(0, 0.4, 1), lossShare: fc.constantFrom(1, 0.4, 0) });
  const simulation = fc.record({
    years: fc.constantFrom(4, 8, 8, 1),
    sample: fc.constantFrom('population', ...SAMPLES),
    method: fc.constantFrom(undefined, undefined, ...METHODS),
  });
  return fc
    .tuple(holdings, fc.oneof({ withCrossShrink: true }, ...sdfs), bill, simulation)
    .map(([{ economy, equity }, sdf, bill, simulation]) => ({ economy, sdf, assets: { equity, bill }, simulation }));
}

/** Every pair of an economy and an SDF that the tables here can draw, with every kind of equity, size law, sample and method. */
export const draws: Arbitrary<Draw> = fc.record({
  draft: fc.oneof(
    ...ECONOMIES.filter(({ name }) => name in ECONOMY_DRAWS).map((economy) => ({
      arbitrary: drafts(economy),
      weight: ECONOMY_DRAWS[economy.name].weight,
    })),
  ),
  towardsEdge: fc.constantFrom(undefined, undefined, undefined, undefined, undefined, undefined, 0.9, 1),
});
