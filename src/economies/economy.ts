import type { ZodType } from 'zod';
import type { Column, Kernel } from '../kernel/kernel.js';
import type { Formulas } from '../results.js';
import type { Sample } from '../sample.js';
import type { Affine, State } from '../state.js';
import type { Step, Tracked } from './step.js';

/** A kind of economy, as the registry lists it. */
export interface EconomyDefinition<Parameters = unknown> {
  /** The scenario's `economy.type`. */
  readonly name: string;
  readonly summary: string;
  /** The fields beside `type`. */
  readonly parameters: ZodType<Parameters>;
  /** The values of `assets.equity.type` that have a meaning here. */
  readonly equityTypes: readonly string[];
  /** Throws InputError for parameters that are not admissible. */
  create(parameters: Parameters): Economy;
}

/** Consumption and the states that move it. It knows nothing of preferences. */
export interface Economy {
  readonly type: string;
  readonly time: 'yearly' | 'continuous';
  readonly states: readonly StateVariable[];
  /** Consumption between jumps, as dC/C = drift dt + √variance dB. Both are zero where growth has no Gaussian part. */
  readonly growth: {
    readonly drift: Affine;
    readonly variance: Affine;
    /** True if dB moves no state, which lets importance sampling shift it. */
    readonly isolated?: boolean;
  };
  readonly warnings?: readonly string[];
  simulator(setup: SimulatorSetup): Simulator;
  /** The states just after a jump in log consumption, where that alone moves them. Importance sampling reads it. */
  afterJump?(state: State, logJump: number): State;
  /** A rule for averages over the stationary law. Throws NoSolution where there is none, or none is known. */
  stationaryLaw?(): StationaryLaw;
  /** What needs no SDF: `noDisasterProbability`, and moments of `consumptionGrowth`, `disasters` and the states. */
  closedForms?(sample: Sample, years: number): Formulas;
  /** Why a moment of this order of one of those series is infinite, if it is. */
  infiniteMoment?(series: string, order: number, sample: Sample): string | undefined;
}

export interface StateVariable {
  readonly name: string;
  /** The default of `--at`: the stationary mean, or a chain's likeliest state. */
  readonly typical: number;
  /** The values that it can take, both ends included. */
  readonly bounds: readonly [number, number];
  /** Where it spends about 99% of its time, for plots, sweeps and fits. */
  readonly range: readonly [number, number];
  /** For a discrete state, whose value is an index, the name of each value. */
  readonly labels?: readonly string[];
  /** For a discrete state, the stationary probability of each value. */
  readonly probabilities?: readonly number[];
  /** For a continuous state, its stationary distribution function, where that is known. */
  cdf?(value: number): number;
}

export interface StationaryLaw {
  readonly points: readonly State[];
  /** They sum to 1. */
  readonly weights: readonly number[];
}

/** How the bill defaults: in a disaster, with this probability, it loses `lossShare` of the disaster's size. */
export interface Bill {
  readonly defaultProbability: number;
  readonly lossShare: number;
}

/**
 * A change of measure for importance sampling. Each jump outcome becomes exp(growth × its log change in consumption
 * + states · its change in the states) times as likely, and diffusing states gain the drift covariance · states.
 */
export interface Twist {
  readonly growth: number;
  readonly states: readonly number[];
  /** Not the simulator's concern: the payoff's slope in consumption's Gaussian shock, if the engine is to shift that too. */
  readonly lean?: number;
}

/**
 * Hears of an event on the block's path `lane`, in order of time within each path. `size` is the fractional fall of
 * a `disaster` or other jump, the loss of a `default`, the index after a `state-change`, the log rise of a `new-peak`.
 */
export type EventListener = (lane: number, time: number, event: string, size: number) => void;

export interface SimulatorSetup {
  readonly kernel: Kernel;
  /** The columns to fill. Its size, time and dt are set before each call. */
  readonly step: Step;
  /** `conditioned` draws from the law given no disaster between time 0 and `years`. */
  readonly disasters: 'drawn' | 'off' | 'conditioned';
  readonly years: number;
  /** Into how many equal parts a step is cut, for what no exact transition covers. */
  readonly substeps: number;
  readonly bill: Bill;
  readonly tracked: Required<Tracked>;
  /** Only with disasters drawn. The simulator then fills `step.logWeight` and its `surprises`. */
  readonly twist?: Twist;
  /** Listening must change no draw. */
  readonly onEvent?: EventListener;
}

/**
 * Moves one block of paths. A path may depend on its own stream alone, so whether a whole column is drawn must never
 * depend on what happened to a path: rare draws come from the kernel's single-lane functions.
 */
export interface Simulator {
  /** Starts every path, from `state` or else from the sample's stationary law, and fills `step.after`. */
  start(state?: State): void;
  /**
   * Fills `step.logGrowth` and `step.after`, and adds to the other columns and the integrals, which arrive as zeros.
   * `step.before` already holds the last step's end. `step.dt` may differ from one call to the next.
   */
  advance(): void;
  /** Under a twist, columns of the last step whose mean is zero under the law drawn, given the past: control variates. */
  readonly surprises?: readonly Column[];
  /** What a user should know of this simulator's accuracy. */
  readonly warnings?: readonly string[];
}
