import type { Twist } from '../../src/economies/economy.js';
import { BLOCK, Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import { type Claim, DiscountedPaths, stepsPerYear } from '../../src/paths/discounted.js';
import { canLean } from '../../src/paths/lean.js';
import { Paths } from '../../src/paths/paths.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';

/** The disaster with which the SDF is probed: a fall of 26%. */
const PROBE_JUMP = -0.3;
/** Multiples of the SDF's exposure to the states that the pilot tries. Long claims want more or less than 1. */
const STATE_SHARES = [1, 0.75, 0.5, 0.25, 0, 1.25, 1.5];
/** A twist that makes more events than this in a path's year, beside the economy's own, is too strong to simulate. */
const MAX_EXTRA_JUMPS = 20;
/** Above this price of consumption's Gaussian risk, antithetic paths no longer tame it. */
const HIGH_SHARPE_RATIO = 0.2;
const PILOT_YEARS = 120;

export interface TwistRequest {
  readonly claim: Claim;
  readonly state: State;
  /** In rising order. */
  readonly maturities: readonly number[];
  /** Twists the jumps alone, so that the states stay where they usually are. */
  readonly leavesStates?: boolean;
}

/**
 * The slopes of the log discounted claim in a disaster and in each continuous state. They are found by nudging a real
 * step and calling the SDF again, so a plug-in gets its risk-neutral law without stating it.
 */
function exposures(model: Model, kernel: Kernel, { claim, state }: TwistRequest): Twist {
  const { economy, sdf, equity, scenario } = model;
  const paths = new Paths(model, kernel, { disasters: 'off' });
  const { step } = paths;
  const out = kernel.column();
  const count = economy.states.length;
  const response = (jump: number, moved: State): number => {
    paths.start(runKey(scenario.simulation.seed, 'probe'), 0, 1, { state });
    paths.advance(1 / stepsPerYear(model));
    step.logGrowth[0] += jump;
    step.logJump[0] += jump;
    step.disasters[0] += jump === 0 ? 0 : 1;
    for (const [i, { name }] of economy.states.entries()) step.after[name][0] = moved[i];
    for (const [name, f] of Object.entries(sdf.tracks?.values ?? {})) step.after[name][0] = f(moved);
    for (const name of Object.keys(sdf.states ?? {})) step.after[name][0] = step.before[name][0];
    sdf.logIncrement(step, out);
    return out[0];
  };
  const here = state.slice(0, count);
  const base = response(0, here);
  const slope = (change: number, over: number): number => (Number.isFinite(change / over) ? change / over : 0);
  const payment = claim === 'strip' ? (equity.jumpExposure ?? equity.leverage ?? 1) : 0;
  const growth =
    slope(response(PROBE_JUMP, economy.afterJump?.(here, PROBE_JUMP) ?? here) - base, PROBE_JUMP) + payment;
  // With states of its own, the SDF's slope here says little of its slope elsewhere.
  const isSteep = state.length > count || Math.abs(growth) * Math.sqrt(economy.growth.variance[0]) > HIGH_SHARPE_RATIO;
  return {
    ...(isSteep && canLean(economy) && { lean: claim === 'strip' ? (equity.leverage ?? 0) : 0 }),
    growth,
    states: economy.states.map(({ labels, range: [low, high], bounds }, i) => {
      if (labels || low === high) return 0;
      const nudge = ((high - low) / 1000) * (here[i] + (high - low) / 1000 > bounds[1] ? -1 : 1);
      return slope(response(0, here.with(i, here[i] + nudge)) - base, nudge);
    }),
  };
}

class TooManyJumps extends Error {}

interface Trial {
  readonly jumps: number;
  /** The sum over maturities of the log of the variance of the log discounted claim, which no rare path can sway. */
  readonly spread: number;
}

/** One block of paths under the twist. Undefined if it cannot be simulated. */
function trial(model: Model, kernel: Kernel, request: TwistRequest, twist: Twist, maxJumps: number): Trial | undefined {
  const logs = kernel.clear().column();
  let jumps = 0;
  const onEvent = (): void => {
    if (++jumps > maxJumps) throw new TooManyJumps();
  };
  try {
    const paths = new DiscountedPaths(model, kernel, request.claim, { twist, onEvent });
    paths.start(runKey(model.scenario.simulation.seed, 'pilot'), 0, BLOCK, request.state);
    let spread = 0;
    for (const date of request.maturities) {
      paths.advanceTo(date);
      paths.logValue(logs);
      const mean = logs.reduce((a, b) => a + b) / BLOCK;
      spread += Math.log(1e-12 + logs.reduce((total, value) => total + (value - mean) ** 2, 0) / BLOCK);
    }
    return Number.isFinite(spread) ? { jumps, spread } : undefined;
  } catch (error) {
    // A fault of the SDF's own shows again, and is reported, when the paths run untwisted.
    if (error instanceof TooManyJumps || twist.growth !== 0 || twist.lean !== undefined || twist.states.some(Boolean))
      return undefined;
    throw error;
  }
}

/**
 * A change of measure for pricing a claim. Disasters follow the law that the discounted claim weights, which for a bond
 * is the risk-neutral one. A pilot, on its own stream, picks the drift of the states: first for a finite variance at
 * as many maturities as can be, then for the least spread.
 */
export function chooseTwist(model: Model, given: TwistRequest): Twist {
  const maturities = [...new Set(given.maturities.map((maturity) => Math.min(maturity, PILOT_YEARS)))];
  const request = { ...given, maturities };
  const kernel = new Kernel();
  const full = exposures(model, kernel, request);
  const still = full.states.map(() => 0);
  const plain = trial(model, kernel, request, { growth: 0, states: still }, Infinity);
  const maxJumps = 2 * (plain?.jumps ?? 0) + MAX_EXTRA_JUMPS * BLOCK * Math.max(1, ...maturities);
  const growth =
    [1, 1 / 2, 1 / 4, 1 / 8]
      .map((share) => share * full.growth)
      .find((tilt) => trial(model, kernel, request, { growth: tilt, states: still }, maxJumps)) ?? 0;
  const leaning = { ...full, growth, states: still };
  const base =
    full.lean !== undefined && trial(model, kernel, request, leaning, maxJumps) ? leaning : { growth, states: still };
  if (given.leavesStates || !full.states.some(Boolean)) return base;

  const candidates = STATE_SHARES.flatMap((share) => {
    const twist = { ...base, states: full.states.map((exposure) => share * exposure) };
    const spread = trial(model, kernel, request, twist, maxJumps)?.spread;
    const horizon = model.sdf.closedForms?.varianceHorizon?.(request.claim, twist) ?? Infinity;
    const unbounded = given.maturities.filter((maturity) => maturity >= horizon).length;
    return spread === undefined ? [] : [{ twist, spread, unbounded }];
  });
  candidates.sort((a, b) => a.unbounded - b.unbounded || a.spread - b.spread);
  return candidates[0]?.twist ?? base;
}
