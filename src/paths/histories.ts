import { DRAWING } from '../economies/drawing.js';
import type { EventListener } from '../economies/economy.js';
import { InputError } from '../errors.js';
import type { Column, Kernel } from '../kernel/kernel.js';
import type { Key } from '../kernel/key.js';
import { stepCount } from '../numerics/stable.js';
import type { Model } from '../scenario/scenario.js';
import { INTERNAL } from './columns.js';
import { allowsLongSteps, Paths, stateNames } from './paths.js';
import { closedFormPrices, LOG_PRICE, NO_DIVIDENDS, type Prices, type ReturnRule, returnRules } from './returns.js';
import { type Flows, Totals } from './totals.js';

/** The series of every economy, in the order of a dataset's columns. The states follow them. */
export const SERIES = [
  'consumptionGrowth',
  'dividendGrowth',
  'billReturn',
  'equityReturn',
  'excessReturn',
  'priceDividend',
  'sdf',
  'disasters',
] as const;

export const PERIODS_PER_YEAR = { annual: 1, quarterly: 4, monthly: 12 } as const;

const DEFAULT_BURN_IN = 100;
const PRICE_DIVIDEND = `${INTERNAL}priceDividend`;

export type SeriesColumns = Readonly<Record<string, Column>>;

export interface HistoryOptions {
  /** Prices to use in place of the SDF's closed forms. */
  readonly prices?: Prices;
  readonly onEvent?: EventListener;
  /** Hears each period of the scenario's frequency. `index` counts them from 0; the columns are reused. */
  readonly onPeriod?: (series: SeriesColumns, index: number) => void;
}

export function periodsPerYear({ scenario, economy }: Model): number {
  const { frequency = 'annual' } = scenario.simulation;
  if (economy.time === 'yearly' && frequency !== 'annual') {
    throw new InputError(
      `a period of ${economy.type} is a year, so its data cannot be ${frequency}. Use annual.`,
      'simulation.frequency',
    );
  }
  return PERIODS_PER_YEAR[frequency];
}

/** The years before a sample in which the SDF's own states forget their start. */
export function burnInYears({ sdf }: Model): number {
  return Math.ceil(Math.max(0, ...Object.values(sdf.states ?? {}).map(({ burnIn }) => burnIn ?? DEFAULT_BURN_IN)));
}

/** A block of sample histories, a year at a time, under the scenario's sample. */
export class Histories {
  /** The series that exist. */
  readonly names: readonly string[];
  /** Why each other one does not. */
  readonly missing: Readonly<Record<string, string>>;
  /** The last year's series. `priceDividend` and the states are those at its end, or after `start` the first ones. */
  readonly year: SeriesColumns;
  /** The last year's gross log returns, where they exist. */
  readonly logReturns: { readonly bill?: Column; readonly equity?: Column };
  /** At the last year's end, where P/D exists. */
  readonly logPriceDividend?: Column;
  /** Under `drop-disaster-years`, 1 where the last year is left out. */
  readonly excluded?: Column;
  readonly paths: Paths;
  private readonly returns: readonly (readonly [ReturnRule, Column])[];
  private readonly periodTotals: Totals;
  private readonly yearTotals: Totals;
  private readonly period: SeriesColumns;
  private readonly periods: number;
  private readonly stepsPerPeriod: number;
  private readonly burnIn: number;
  private periodsDone = 0;
  private inSample = false;

  constructor(
    model: Model,
    private readonly kernel: Kernel,
    private readonly options: HistoryOptions = {},
  ) {
    const { sample, years, stepsPerYear } = model.scenario.simulation;
    this.periods = periodsPerYear(model);
    const fineSteps = model.economy.time === 'yearly' ? 1 : stepCount(1 / this.periods, stepsPerYear);
    this.stepsPerPeriod = allowsLongSteps(model) ? 1 : fineSteps;
    this.burnIn = burnInYears(model);

    const { bill, equity, priceDividend } = returnRules(kernel, model, {
      ...closedFormPrices(model),
      ...options.prices,
    });
    const rules = [bill, equity].filter((rule) => typeof rule !== 'string');
    const ratio = typeof priceDividend === 'string' ? {} : { [PRICE_DIVIDEND]: priceDividend };
    const { onEvent } = options;
    this.paths = new Paths(model, kernel, {
      disasters: DRAWING[sample],
      years: this.burnIn + years,
      substeps: fineSteps / this.stepsPerPeriod,
      tracked: {
        values: Object.assign(ratio, ...rules.map(({ values }) => values)),
        integrals: Object.assign({}, ...rules.map(({ integrals }) => integrals)),
      },
      onEvent:
        onEvent && ((lane, time, event, size) => this.inSample && onEvent(lane, time - this.burnIn, event, size)),
    });

    const { step, logSdf, logDividend } = this.paths;
    const flows: Flows = {
      consumptionGrowth: step.logGrowth,
      dividendGrowth: model.equity.paysDividends ? logDividend : undefined,
      bill: typeof bill === 'string' ? undefined : kernel.column(),
      equity: typeof equity === 'string' ? undefined : kernel.column(),
      logSdf,
      disasters: step.disasters,
    };
    const columns = [flows.bill, flows.equity].filter((column) => column !== undefined);
    this.returns = rules.map((rule, i) => [rule, columns[i]]);
    this.periodTotals = new Totals(kernel, flows, this.stepsPerPeriod, typeof bill !== 'string' && bill.isConstant);
    this.yearTotals = this.periods > 1 ? new Totals(kernel, this.periodTotals.flows, this.periods) : this.periodTotals;
    this.logReturns = this.yearTotals.flows;

    const reasons = {
      dividendGrowth: flows.dividendGrowth ?? NO_DIVIDENDS,
      billReturn: bill,
      equityReturn: equity,
      excessReturn: typeof equity === 'string' ? equity : bill,
      priceDividend,
    };
    this.missing = Object.fromEntries(
      Object.entries(reasons).filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
    );
    const states = stateNames(model);
    this.names = [...SERIES.filter((name) => !(name in this.missing)), ...states];
    const levels = Object.fromEntries(states.map((name) => [name, step.after[name]]));
    if (typeof priceDividend !== 'string') {
      levels.priceDividend = step.after[PRICE_DIVIDEND];
      this.logPriceDividend = step.after[LOG_PRICE];
    }
    this.period = { ...this.periodTotals.series, ...levels };
    this.year = { ...this.yearTotals.series, ...levels };
    if (sample === 'drop-disaster-years') this.excluded = kernel.column();
  }

  /** Starts paths `firstPath` onwards, and runs them until an SDF's own states have forgotten their start. */
  start(key: Key, firstPath: number, size: number): void {
    const stepsPerYear = this.periods * this.stepsPerPeriod;
    this.paths.start(key, firstPath, size);
    this.inSample = false;
    for (let i = 0; i < this.burnIn * stepsPerYear; i++) this.paths.advance(1 / stepsPerYear, i / stepsPerYear);
    this.inSample = true;
    this.periodsDone = 0;
  }

  nextYear(): void {
    const { periodTotals, yearTotals } = this;
    const { onPeriod } = this.options;
    for (let period = 0; period < this.periods; period++) {
      this.nextPeriod();
      if (yearTotals !== periodTotals) yearTotals.add(period);
      if (onPeriod || yearTotals === periodTotals) periodTotals.finish();
      onPeriod?.(this.period, this.periodsDone);
      this.periodsDone++;
    }
    if (yearTotals !== periodTotals) yearTotals.finish();
    if (this.excluded) markExcluded(this.excluded, this.year.disasters, this.paths.step.inDisaster, this.kernel.size);
  }

  private nextPeriod(): void {
    const { paths, stepsPerPeriod } = this;
    const stepsPerYear = this.periods * stepsPerPeriod;
    for (let i = 0; i < stepsPerPeriod; i++) {
      paths.advance(1 / stepsPerYear, this.burnIn + (this.periodsDone * stepsPerPeriod + i) / stepsPerYear);
      for (const [rule, out] of this.returns) rule.apply(paths.step, paths.logDividend, out);
      this.periodTotals.add(i);
    }
  }
}

function markExcluded(out: Column, disasters: Column, inDisaster: Column, size: number): void {
  for (let i = 0; i < size; i++) out[i] = disasters[i] + inDisaster[i] > 0 ? 1 : 0;
}
