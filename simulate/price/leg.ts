import { type Column, Kernel } from '../../src/kernel/kernel.js';
import { type Key, runKey } from '../../src/kernel/key.js';
import { DiscountedPaths, stepsPerYear } from '../../src/paths/discounted.js';
import { DividendStream } from '../../src/paths/dividend-stream.js';
import { stateNames } from '../../src/paths/paths.js';
import type { Prices } from '../../src/paths/returns.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { State } from '../../src/state.js';
import { type Comoments, noComoments } from './comoments.js';
import { datesOf, type Group, type Leg, type Payment } from './plan.js';
import { PathRecord, type Payoff } from './record.js';
import { LOG_VALUATION, logValuation, SharePrice } from './share.js';
import { addToTail, noTail, type Tail } from './tail.js';
import { Units } from './units.js';

/** What the paths have shown of one group: its payments and then the controls, in two independent halves. */
export interface GroupSummary {
  readonly halves: readonly Comoments[];
  readonly tail: Tail;
}

function optionPayoff(out: Column, price: Column, size: number, sign: number, strike: number): void {
  for (let i = 0; i < size; i++) out[i] = Math.max(sign * (price[i] - strike), 0);
}

/** Runs blocks of one leg's paths through its dates, and summarises each group when its last payment is made. */
export class LegRunner {
  private readonly kernel = new Kernel();
  private readonly key: Key;
  private readonly paths: DiscountedPaths;
  private readonly dates: readonly number[];
  private readonly units: Units;
  /** For each group, a column for each payment. */
  private readonly columns: readonly (readonly Column[])[];
  private readonly scratch = this.kernel.column();
  private readonly share?: SharePrice;
  private readonly record?: PathRecord;
  private readonly stream?: DividendStream;
  /** The horizon of equity, or 0. */
  private readonly horizon: number;
  private firstPath = 0;

  constructor(
    model: Model,
    private readonly leg: Leg,
    prices: Prices,
    private readonly payoffs: Readonly<Record<string, Payoff>>,
  ) {
    const { kernel } = this;
    const { claim, twist, groups } = leg;
    const last = (subject: Group['subject']): number =>
      Math.max(0, ...groups.filter((group) => group.subject === subject).map(({ time }) => time));
    const valuation = last('options') + last('own') > 0 ? logValuation(model, prices) : 'not needed';
    const tracked = typeof valuation === 'string' ? undefined : { values: { [LOG_VALUATION]: valuation } };
    this.key = runKey(model.scenario.simulation.seed, claim);
    this.paths = new DiscountedPaths(model, kernel, claim, { twist, tracked });
    this.dates = datesOf(groups);
    this.units = new Units(twist !== undefined);
    // A group that is paid at one date is summarised at once, so all such groups can share their columns.
    const shared: Column[] = [];
    this.columns = groups.map(({ subject, payments }) => {
      if (subject === 'equity') return payments.map(() => kernel.column());
      while (shared.length < payments.length) shared.push(kernel.column());
      return shared.slice(0, payments.length);
    });
    if (tracked) this.share = new SharePrice(kernel, this.paths, model.equity.paysDividends);
    this.horizon = last('equity');
    if (this.horizon > 0) this.stream = new DividendStream(kernel, this.paths, model.economy.time);
    if (last('own') > 0) {
      const steps = Math.ceil(last('own') * stepsPerYear(model)) + this.dates.length;
      this.record = new PathRecord(kernel, this.paths, stateNames(model), this.share?.logPrice, steps);
    }
  }

  emptySummaries(): GroupSummary[] {
    return this.leg.groups.map(({ payments }) => {
      const variables = payments.length + this.paths.controls.length;
      return { halves: [noComoments(variables), noComoments(variables)], tail: noTail() };
    });
  }

  addBlock(summaries: readonly GroupSummary[], firstPath: number, size: number, state: State): void {
    const { paths } = this;
    this.firstPath = firstPath;
    paths.start(this.key, firstPath, size, state);
    this.share?.start();
    this.record?.start();
    this.stream?.start();
    for (const date of this.dates) {
      paths.advanceTo(date, this.afterStep);
      for (const [g, { time, payments }] of this.leg.groups.entries()) {
        if (time < date) continue;
        const columns = this.columns[g];
        for (const [i, payment] of payments.entries()) if (payment.time === date) this.pay(columns[i], payment);
        if (time > date) continue;
        addToTail(summaries[g].tail, columns[0], size);
        this.units.add(summaries[g].halves, [...columns, ...paths.controls], size);
      }
    }
  }

  private readonly afterStep = (dt: number): void => {
    this.share?.advance();
    this.record?.advance();
    if (this.paths.time <= this.horizon) this.stream?.advance(dt);
  };

  private pay(out: Column, payment: Payment): void {
    const { kernel, paths, scratch } = this;
    if (payment.kind === 'bond' || payment.kind === 'strip') {
      paths.value(out, payment.kind);
    } else if (payment.kind === 'dividends') {
      out.set(this.stream?.total as Column);
    } else {
      this.undiscounted(out, payment);
      paths.value(scratch, 'bond');
      kernel.multiply(out, out, scratch);
    }
  }

  private undiscounted(out: Column, payment: Payment): void {
    if (payment.kind === 'own') {
      this.record?.pay(out, payment.name, this.payoffs[payment.name], this.firstPath);
      return;
    }
    this.kernel.exp(out, this.share?.logPrice as Column);
    if ('strike' in payment) optionPayoff(out, out, this.kernel.size, payment.kind === 'call' ? 1 : -1, payment.strike);
  }
}
