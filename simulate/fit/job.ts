import type { Twist } from '../../src/economies/economy.js';
import { BLOCK, type Column, Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import { type Claim, DiscountedPaths, stepsPerYear } from '../../src/paths/discounted.js';
import { DividendStream } from '../../src/paths/dividend-stream.js';
import { stateNames } from '../../src/paths/paths.js';
import { typicalState } from '../../src/paths/returns.js';
import { buildModel } from '../../src/scenario/model.js';
import type { Model, Scenario } from '../../src/scenario/scenario.js';
import type { Job } from '../jobs/job.js';
import { type Comoments, mergeComoments, noComoments } from '../price/comoments.js';
import { residualWeights } from '../price/estimate.js';
import { Units } from '../price/units.js';
import { type Axis, gridSize, gridState, Stencil } from './grid.js';

/** Independent repeats of the whole fit, whose spread gives its sampling error. */
export const BATCHES = 8;

export interface FitPlan {
  readonly scenario: Scenario;
  readonly axes: readonly Axis[];
  readonly claim: Claim;
  readonly twist: Twist;
  /** For each grid point and batch. */
  readonly blocks: number;
}

/**
 * A row for each grid point and batch, in that order. For `bond` it is the price of a one-step bill. For `strip` it is
 * the price of a year's dividends, and then that of the dividend in a year times each point's interpolation weight.
 */
export type FitRows = Float64Array[];

/** Simulates short claims from the grid's points. */
class PointPricer {
  private readonly kernel = new Kernel();
  private readonly paths: DiscountedPaths;
  private readonly units = new Units(true);
  private readonly stencil: Stencil;
  private readonly states: readonly Column[];
  private readonly payment = this.kernel.column();
  private readonly stream: DividendStream;

  constructor(
    private readonly model: Model,
    private readonly plan: FitPlan,
  ) {
    this.paths = new DiscountedPaths(model, this.kernel, plan.claim, { twist: plan.twist });
    this.stream = new DividendStream(this.kernel, this.paths, model.economy.time);
    this.stencil = new Stencil(plan.axes);
    this.states = stateNames(model).map((name) => this.paths.paths.step.after[name]);
  }

  row(chunk: number): Float64Array {
    const { kernel, paths, plan, payment, stream } = this;
    const key = runKey(plan.scenario.simulation.seed, `fit ${plan.claim}`);
    const state = gridState(plan.axes, Math.floor(chunk / BATCHES), typicalState(this.model));
    const targets = plan.claim === 'bond' ? [payment] : [stream.latest, stream.total];
    const all = noComoments(targets.length + paths.controls.length);
    const shares = new Float64Array(gridSize(plan.axes));
    for (let block = 0; block < plan.blocks; block++) {
      paths.start(key, (chunk * plan.blocks + block) * BLOCK, BLOCK, state);
      if (plan.claim === 'bond') this.bill();
      else this.year(shares);
      const halves = [noComoments(all.means.length), noComoments(all.means.length)];
      this.units.add(halves, [...targets, ...paths.controls], kernel.size);
      for (const half of halves) mergeComoments(all, half);
    }
    const [price, income] = controlled(all, targets.length);
    if (plan.claim === 'bond') return Float64Array.of(price);
    // P/D is far more sensitive to the row's total than to how it is shared, so only the total is controlled.
    const total = shares.reduce((a, b) => a + b);
    return Float64Array.of(income, ...shares.map((share) => (share * price) / total));
  }

  private bill(): void {
    const { kernel, paths, payment } = this;
    paths.advanceTo(1 / stepsPerYear(this.model));
    kernel.combine(payment, 0, 1, paths.logDiscount, 1, paths.paths.step.logRecovery);
    kernel.exp(payment, payment);
  }

  private year(shares: Float64Array): void {
    const { paths, stream, stencil, states } = this;
    stream.start();
    paths.advanceTo(1, (dt) => stream.advance(dt));
    const state = states.map(() => 0.5);
    for (let lane = 0; lane < BLOCK; lane++) {
      for (let i = 0; i < states.length; i++) state[i] = states[i][lane];
      stencil.place(state);
      for (let i = 0; i < stencil.count; i++) shares[stencil.points[i]] += stream.latest[lane] * stencil.weights[i];
    }
  }
}

function controlled(sample: Comoments, targets: number): number[] {
  return residualWeights(sample, targets).map((weights) => weights.reduce((sum, w, i) => sum + w * sample.means[i], 0));
}

export const job: Job<FitPlan, FitRows> = {
  name: 'fit',
  module: import.meta.url,
  prepare(plan, plugins) {
    const pricer = new PointPricer(buildModel(plan.scenario, plugins), plan);
    return (chunk) => ({ summary: [pricer.row(chunk)] });
  },
  merge: (left, right) => [...left, ...right],
};
