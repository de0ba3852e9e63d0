import type { Approximation } from '../approximation.js';
import type { Equity } from '../assets/equity.js';
import type { Bill, Economy, EconomyDefinition } from '../economies/economy.js';
import type { Sample } from '../sample.js';
import type { Method, Sdf, SdfDefinition } from '../sdfs/sdf.js';

/** An economy, SDF or equity: its `type`, and that type's parameters. */
export interface Part {
  readonly type: string;
  readonly [parameter: string]: unknown;
}

export interface Simulation {
  readonly paths: number;
  readonly years: number;
  readonly stepsPerYear: number;
  readonly sample: Sample;
  /** The number 42 and the text "42" are one seed. */
  readonly seed: string | number;
  readonly method?: Method;
  /** The period of a dataset's rows. Annual, if absent. */
  readonly frequency?: 'annual' | 'quarterly' | 'monthly';
  /** A dataset's columns beside `path` and `year`. Every series, if absent. */
  readonly columns?: readonly string[];
}

/** A checked scenario with every default filled in. It is plain JSON, and names no other file. */
export interface Scenario {
  readonly version: 1;
  readonly title?: string;
  readonly notes?: string;
  readonly economy: Part;
  readonly sdf: Part;
  readonly assets: { readonly equity: Part; readonly bill: Bill };
  readonly simulation: Simulation;
  /** Data moments by result name. */
  readonly observed?: Readonly<Record<string, number>>;
  /** The bounds of each free parameter, by its path. */
  readonly calibration?: Readonly<Record<string, readonly [number, number]>>;
}

/** What a plug-in exports by default: one SDF, or several parts. A part replaces a built-in one of its name. */
export type Plugin =
  | SdfDefinition
  | {
      readonly sdfs?: readonly SdfDefinition[];
      readonly economies?: readonly EconomyDefinition[];
      /** Read by `stress`. */
      readonly approximations?: readonly Approximation[];
    };

/** A bundled scenario's name, or a scenario as an object. Outside the models, also the path of a file. */
export type ScenarioSource = string | object;

/** Changes to a scenario, which every command takes. */
export interface Overrides {
  /** Values by dotted path, as in { 'sdf.eis': 1.5 }. */
  readonly set?: Readonly<Record<string, unknown>>;
  readonly paths?: number;
  readonly years?: number;
  readonly sample?: Sample;
  readonly seed?: string | number;
  readonly method?: Method;
}

/** A scenario's parts, built and joined. */
export interface Model {
  readonly scenario: Scenario;
  readonly economy: Economy;
  readonly equity: Equity;
  readonly bill: Bill;
  readonly sdf: Sdf;
  readonly warnings: readonly string[];
}

/** How every command's output begins. */
export interface Output<Command extends string> {
  format: 1;
  version: string;
  command: Command;
  scenario: Scenario;
  /** The method behind the closed forms, and whether it is exact at these parameters. */
  method?: { name: Method; exact: boolean };
  warnings: string[];
}
