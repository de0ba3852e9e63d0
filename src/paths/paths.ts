import type { EventListener, Simulator, SimulatorSetup, Twist } from '../economies/economy.js';
import type { Step, Tracked } from '../economies/step.js';
import { InputError } from '../errors.js';
import type { Column, Kernel } from '../kernel/kernel.js';
import type { Key } from '../kernel/key.js';
import type { Model } from '../scenario/scenario.js';
import type { State } from '../state.js';
import { createStep, type MutableStep } from './columns.js';
import { DirectTracker } from './direct-tracker.js';
import { type DividendRule, dividendRule } from './dividends.js';
import { Lean } from './lean.js';

export interface PathOptions {
  /** The default is `drawn`. */
  readonly disasters?: SimulatorSetup['disasters'];
  /** The span over which `conditioned` paths have no disaster. The default is the scenario's. */
  readonly years?: number;
  /** The parts into which the economy cuts each step. The default is 1. More is right only under `allowsLongSteps`. */
  readonly substeps?: number;
  /** Functions of all the states, the economy's and then the SDF's own. */
  readonly tracked?: Tracked;
  readonly twist?: Twist;
  readonly onEvent?: EventListener;
}

export interface StartOptions {
  /** The economy's states, then the SDF's own. The default is the stationary law, and the SDF's initial values. */
  readonly state?: State;
  readonly antithetic?: boolean;
}

/** The economy's states, then the SDF's own. */
export function stateNames({ economy, sdf }: Model): string[] {
  return [...economy.states.map(({ name }) => name), ...Object.keys(sdf.states ?? {})];
}

/** Whether the SDF and dividends are exact over a long step, within which the economy takes short ones. */
export function allowsLongSteps({ sdf, equity }: Model): boolean {
  return sdf.anyStep === true && Object.keys(sdf.states ?? {}).length === 0 && equity.leverage !== undefined;
}

/** A block of paths of an economy, with the SDF and the dividends along them. */
export class Paths {
  /** The last step. After `start`, only `after` has a meaning. */
  readonly step: Step;
  /** The log discount factor and the log growth of dividends over the last step. */
  readonly logSdf: Column;
  readonly logDividend: Column;
  /** Under a twist, columns of the last step with mean zero: control variates. */
  readonly surprises: readonly Column[];
  private readonly clock: MutableStep;
  private readonly simulator: Simulator;
  private readonly dividends: DividendRule;
  private readonly direct?: DirectTracker;
  private readonly lean?: Lean;
  private readonly ownStates: readonly { name: string; column: Column; initial: number }[];
  private readonly carried: readonly (readonly [before: Column, after: Column])[];
  private readonly hasStates: boolean;
  private readonly cleared: readonly Column[];
  private firstPath = 0;

  constructor(
    private readonly model: Model,
    private readonly kernel: Kernel,
    options: PathOptions = {},
  ) {
    const { economy, sdf, equity, bill, scenario } = model;
    const states = stateNames(model);
    const hasOwnStates = states.length > economy.states.length;
    this.dividends = dividendRule(kernel, equity, economy);
    const needed = {
      values: { ...sdf.tracks?.values },
      integrals: { ...sdf.tracks?.integrals, ...this.dividends.integrals },
    };
    const asked = { values: { ...options.tracked?.values }, integrals: { ...options.tracked?.integrals } };
    const all = {
      values: { ...needed.values, ...asked.values },
      integrals: { ...needed.integrals, ...asked.integrals },
    };
    const values = [...states, ...Object.keys(all.values)];
    this.refuseClashes(values, Object.keys(all.integrals));

    const step = createStep(kernel, values, Object.keys(all.integrals), this.sdfName);
    this.step = step;
    this.clock = step;
    this.logSdf = kernel.column();
    this.logDividend = kernel.column();
    this.simulator = economy.simulator({
      kernel,
      step,
      bill,
      disasters: options.disasters ?? 'drawn',
      years: options.years ?? scenario.simulation.years,
      substeps: options.substeps ?? 1,
      tracked: hasOwnStates ? needed : all,
      twist: options.twist,
      onEvent: options.onEvent,
    });
    if (hasOwnStates) this.direct = new DirectTracker(kernel, step, states, asked);
    if (options.twist?.lean !== undefined) this.lean = new Lean(kernel, economy, options.twist.lean);
    const { ownShock } = this.dividends;
    this.surprises = options.twist ? [...(this.simulator.surprises ?? []), ...(ownShock ? [ownShock] : [])] : [];
    this.ownStates = Object.entries(sdf.states ?? {}).map(([name, { initial }]) => ({
      name,
      column: step.after[name],
      initial,
    }));
    this.hasStates = states.length > 0;
    this.carried = values.map((name) => [step.before[name], step.after[name]]);
    this.cleared = [
      step.logJump,
      step.disasters,
      ...(economy.states.length > 0 ? [step.inDisaster] : []),
      ...(bill.defaultProbability > 0 ? [step.logRecovery] : []),
      ...(equity.jumpExposure === undefined ? [step.dividendJump] : []),
      ...(options.twist ? [step.logWeight] : []),
      ...Object.values(step.integral),
    ];
  }

  /** What the simulator says of its own accuracy. */
  get warnings(): readonly string[] {
    return this.simulator.warnings ?? [];
  }

  /** Starts paths `firstPath` onwards at time 0. */
  start(key: Key, firstPath: number, size: number, { state, antithetic }: StartOptions = {}): void {
    const count = this.model.economy.states.length;
    this.firstPath = firstPath;
    this.kernel.seed(key, firstPath, size, antithetic);
    Object.assign(this.clock, { size, time: 0, dt: 0 });
    this.simulator.start(state?.slice(0, count));
    for (const [i, { column, initial }] of this.ownStates.entries()) column.fill(state?.[count + i] ?? initial);
    this.direct?.start();
  }

  /** Takes one step. In a yearly economy `dt` must be 1. `time` restates the start, so that rounding cannot pile up. */
  advance(dt: number, time = this.clock.time + this.clock.dt): void {
    this.clock.time = time;
    this.clock.dt = dt;
    // With no states, tracked values never change.
    if (this.hasStates || time === 0) for (const [before, after] of this.carried) before.set(after);
    for (const column of this.cleared) column.fill(0);
    this.simulator.advance();
    this.lean?.apply(this.step, this.logSdf, this.tryDiscount);
    this.dividends.apply(this.step, this.logDividend);
    this.discount();
    this.direct?.advance();
  }

  private get sdfName(): string {
    return `the SDF "${this.model.scenario.sdf.type}"`;
  }

  private refuseClashes(values: readonly string[], integrals: readonly string[]): void {
    const repeated = values.find((name, i) => values.indexOf(name) < i);
    if (repeated !== undefined) {
      throw new InputError(`${this.sdfName} uses the name "${repeated}", which a state has. Rename one.`, 'sdf.type');
    }
    if (this.model.economy.time === 'yearly' && integrals.length > 0) {
      throw new InputError(`${this.sdfName} tracks integrals, which need an economy in continuous time.`, 'sdf.type');
    }
  }

  /** Calls the SDF, and undoes what that did to its own states. */
  private readonly tryDiscount = (): void => {
    this.discount();
    for (const { name, column } of this.ownStates) column.set(this.step.before[name]);
  };

  /** Calls the SDF, which may be a user's, and says where it failed. A lane that it leaves unwritten shows as NaN. */
  private discount(): void {
    const { step, logSdf } = this;
    logSdf.fill(Number.NaN, 0, step.size);
    try {
      this.model.sdf.logIncrement(step, logSdf);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const paths = `paths ${this.firstPath} to ${this.firstPath + step.size - 1}`;
      const cause = error instanceof Error ? error.message : String(error);
      throw new InputError(`${this.sdfName} failed on ${paths} ${this.when()}: ${cause}`, 'sdf.type');
    }
    this.requireFinite(logSdf, 'the log discount factor');
    for (const { name, column } of this.ownStates) this.requireFinite(column, `its state "${name}"`);
  }

  private requireFinite(column: Column, what: string): void {
    const lane = this.kernel.firstNotFinite(column);
    if (lane < 0) return;
    throw new InputError(
      `${this.sdfName} gave ${column[lane]} for ${what} on path ${this.firstPath + lane} ${this.when()}. ` +
        'logIncrement must write a finite number for each path.',
      'sdf.type',
    );
  }

  private when(): string {
    return `in the step from year ${Number(this.step.time.toPrecision(6))}`;
  }
}
