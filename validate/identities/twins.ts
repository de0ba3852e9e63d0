import { type Sizes, sizeLaw } from '../../src/disasters/sizes.js';
import type { AffineEconomy } from '../../src/economies/dynamics.js';
import { evaluate } from '../../src/results.js';
import type { Model, Part, Scenario } from '../../src/scenario/scenario.js';
import { timePreferenceOf } from '../../src/sdfs/discounting.js';
import type { Rebuild } from '../scenario/section.js';

/** Another way to write a model, which must change none of its prices or moments. */
export interface Twin {
  readonly name: string;
  /** The economies and SDFs to which it applies. All, if absent. */
  readonly economies?: readonly string[];
  readonly sdfs?: readonly string[];
  /** Undefined where these parameters have no such twin. */
  of(model: Model, rebuild: Rebuild): Partial<Scenario> | undefined;
}

interface Disasters {
  readonly sizes?: Sizes;
  readonly intensity?: unknown;
  readonly recovery?: readonly number[];
}

/** Far enough from a limit to leave any branch that it has, and too near to move a price. */
const NUDGE = 1e-11;

function disastersOf({ scenario }: Model): Disasters | undefined {
  return scenario.economy.disasters as Disasters | undefined;
}

/** The SDF's impatience and risk aversion, under another type. */
function restated({ scenario: { sdf } }: Model, type: string, more: object = {}): { sdf: Part } {
  return { sdf: { type, timePreference: timePreferenceOf(sdf as object), riskAversion: sdf.riskAversion, ...more } };
}

function splitSize(model: Model): Partial<Scenario> | undefined {
  const disasters = disastersOf(model);
  const law = disasters?.sizes === undefined ? undefined : sizeLaw(disasters.sizes, 'economy.disasters.sizes');
  if (!law?.discrete || law.canRise) return undefined;
  const outcomes = [law.outcomes[0], ...law.outcomes];
  const values = outcomes.map(({ logJump }) => Math.abs(Math.expm1(logJump)));
  const weights = outcomes.map(({ probability }, i) => (i < 2 ? probability / 2 : probability));
  return { economy: { ...model.scenario.economy, disasters: { ...disasters, sizes: { values, weights } } } };
}

function reversedChain(model: Model): Partial<Scenario> {
  const { economy } = model.scenario;
  const disasters = disastersOf(model);
  return {
    economy: {
      ...economy,
      states: (economy.states as object[]).toReversed(),
      transitions: (economy.transitions as number[][]).map((row) => row.toReversed()).toReversed(),
      ...(disasters?.recovery && { disasters: { ...disasters, recovery: disasters.recovery.toReversed() } }),
    },
  };
}

function asAffine(model: Model): Partial<Scenario> | undefined {
  const { economy, assets } = model.scenario;
  const { drift, covariance, jumps } = (model.economy as AffineEconomy).dynamics;
  const [{ sizes, outcomes }] = jumps;
  if (typeof disastersOf(model)?.intensity !== 'object' || !sizes?.discrete || assets.equity.type !== 'levered') {
    return undefined;
  }
  const intensity = {
    drift: { constant: drift[0][0], intensity: drift[0][1] },
    variance: { intensity: covariance[0][0][1] },
  };
  const falls = outcomes.map(({ probability, consumption }) => ({ weight: probability, consumption }));
  return {
    economy: {
      type: 'affine',
      states: { intensity },
      drift: economy.drift,
      variance: (economy.volatility as number) ** 2,
      jumps: [{ intensity: { intensity: 1 }, outcomes: falls }],
    },
  };
}

/** Meyerheim's (2025) SDF is a constant times exp(−(γ + θ) g), and the constant is a power investor's bond price. */
function tiltAsPower(model: Model, rebuild: Rebuild): Partial<Scenario> | undefined {
  const { scenario } = model;
  const { riskAversion, tailAversion } = scenario.sdf as unknown as Record<string, number>;
  const tilt = rebuild({ ...scenario, sdf: { type: 'power', timePreference: 0, riskAversion: tailAversion } });
  const normaliser = evaluate(() => tilt?.sdf.closedForms?.bondPrice?.(1)([]) ?? Number.NaN).value;
  if (!normaliser) return undefined;
  const timePreference = timePreferenceOf(scenario.sdf as object) + Math.log(normaliser);
  return { sdf: { type: 'power', timePreference, riskAversion: riskAversion + tailAversion } };
}

function nudged(parameter: string): Twin {
  return {
    name: `${parameter} just above 1`,
    sdfs: ['epstein-zin', 'disappointment', 'shortfall'],
    of: ({ scenario: { sdf } }) => (sdf[parameter] === 1 ? { sdf: { ...sdf, [parameter]: 1 + NUDGE } } : undefined),
  };
}

export const TWINS: readonly Twin[] = [
  { name: 'one disaster size split in two', of: splitSize },
  { name: 'the states in reverse order', economies: ['chain'], of: reversedChain },
  { name: 'the same economy as affine', economies: ['jump-diffusion'], sdfs: ['power', 'epstein-zin'], of: asAffine },
  {
    name: 'the same economy as jump-diffusion',
    economies: ['gbm-max'],
    sdfs: ['power'],
    of: ({ scenario }) => {
      const { peakDecay: _, ...economy } = scenario.economy;
      return { economy: { ...economy, type: 'jump-diffusion' } };
    },
  },
  {
    name: 'epstein-zin with an EIS of 1/riskAversion',
    sdfs: ['power'],
    of: (model) => restated(model, 'epstein-zin', { eis: 1 / (model.scenario.sdf.riskAversion as number) }),
  },
  {
    name: 'entropic-tilt with no tilt',
    sdfs: ['power'],
    of: (model) => restated(model, 'entropic-tilt', { tailAversion: 0 }),
  },
  {
    name: 'shortfall with no aversion to it',
    sdfs: ['power'],
    of: (model) => restated(model, 'shortfall', { shortfallAversion: 0 }),
  },
  {
    name: 'disappointment with no aversion to it',
    sdfs: ['epstein-zin'],
    of: (model) => restated(model, 'disappointment', { eis: model.scenario.sdf.eis, disappointmentAversion: 0 }),
  },
  { name: 'power with the tilt in its risk aversion', economies: ['iid'], sdfs: ['entropic-tilt'], of: tiltAsPower },
  nudged('eis'),
  nudged('riskAversion'),
];
