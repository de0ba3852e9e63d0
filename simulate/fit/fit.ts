import type { Twist } from '../../src/economies/economy.js';
import { NoSolution } from '../../src/errors.js';
import { BLOCK } from '../../src/kernel/kernel.js';
import { solveLinear, squareMatrix } from '../../src/numerics/linear.js';
import { sum } from '../../src/numerics/stable.js';
import { type Claim, stepsPerYear } from '../../src/paths/discounted.js';
import { closedFormPrices, typicalState } from '../../src/paths/returns.js';
import { placingErrors } from '../../src/scenario/origin.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { RunOptions } from '../jobs/job.js';
import { runWork } from '../jobs/run.js';
import { chooseTwist } from '../price/twist.js';
import { type Layout, layOut } from './axes.js';
import type { Fit, FittedPrices } from './fitted.js';
import { type Axis, gridIndices, gridSize, gridState, Stencil } from './grid.js';
import { BATCHES, type FitRows, job } from './job.js';

/** The paths of a fit, over all points. It does not depend on the run's, so that a path's returns do not either. */
const PATHS = { bond: 8e6, strip: 3e6 };

/** Turns a row of simulated prices for each point of a grid into the fitted values there. */
type Solver = (rows: FitRows) => number[];

function billRates(model: Model): Solver {
  const yearly = model.economy.time === 'yearly';
  return (rows) => rows.map(([price]) => (yearly ? 1 / price - 1 : -Math.log(price) * stepsPerYear(model)));
}

/** The Euler equation over one year, G = dividends + A G, where A prices next year's G interpolated on the grid. */
function logRatios(rows: FitRows): number[] {
  const system = squareMatrix(rows.length, (i, j) => Number(i === j) - rows[i][j + 1]);
  const ratios = solveLinear(
    system,
    rows.map((row) => row[0]),
  );
  if (!ratios.every((ratio) => ratio > 0 && Number.isFinite(ratio))) {
    throw new NoSolution('simulated dividends grow faster than they are discounted, so equity has no finite price');
  }
  return Array.from(ratios, Math.log);
}

function logPayoffPrices(rows: FitRows): number[] {
  return rows.map(([price]) => Math.log(price));
}

/** The mean row of each point, over all batches but one. */
function pooled(rows: FitRows, without = -1): FitRows {
  return Array.from({ length: rows.length / BATCHES }, (_, point) => {
    const batches = rows.slice(point * BATCHES, (point + 1) * BATCHES).filter((_row, batch) => batch !== without);
    return batches[0].map((_value, i) => sum(batches.map((row) => row[i])) / batches.length);
  });
}

/** The same prices on every other node. */
function coarsened(model: Model, axes: readonly Axis[], rows: FitRows): { axes: Axis[]; rows: FitRows } {
  const coarse = axes.map((axis) => (axis.stretch ? { ...axis, count: (axis.count + 1) / 2 } : axis));
  const stencil = new Stencil(coarse);
  const states = rows.map((_, point) => gridState(axes, point, typicalState(model)));
  const kept = rows.filter((_, point) =>
    gridIndices(axes, point).every((index, i) => !axes[i].stretch || index % 2 === 0),
  );
  const restate = (row: Float64Array): Float64Array => {
    const restated = new Float64Array(1 + kept.length).fill(row[0], 0, 1);
    for (let point = 0; point + 1 < row.length; point++) {
      stencil.place(states[point]);
      for (let i = 0; i < stencil.count; i++) restated[1 + stencil.points[i]] += row[point + 1] * stencil.weights[i];
    }
    return restated;
  };
  return { axes: coarse, rows: kept.map(restate) };
}

/** Solves, and measures the errors: of sampling by the jackknife over batches, and of the grid against a coarser one. */
function solveFit(model: Model, { axes, visits }: Layout, rows: FitRows, solver: Solver): Fit {
  const values = solver(pooled(rows));
  const visited = (on: readonly Axis[], nodes: readonly number[]): number[] => {
    const stencil = new Stencil(on);
    return visits.map((state) => stencil.interpolate(nodes, state));
  };
  const fitted = visited(axes, values);
  const meanSquare = (on: readonly Axis[], other: FitRows): number => {
    try {
      return sum(visited(on, solver(other)).map((value, i) => (value - fitted[i]) ** 2)) / visits.length;
    } catch (error) {
      if (!(error instanceof NoSolution)) throw error;
      throw new NoSolution('the fit of P/D is too uncertain to tell whether equity has a finite price');
    }
  };
  const leftOut = Array.from({ length: BATCHES }, (_, batch) => meanSquare(axes, pooled(rows, batch)));
  const coarse = coarsened(model, axes, pooled(rows));
  return {
    values,
    samplingError: Math.sqrt((sum(leftOut) * (BATCHES - 1)) / BATCHES),
    gridError: Math.sqrt(meanSquare(coarse.axes, coarse.rows)),
  };
}

/** The bill is fitted over one step, and equity over a year. */
function twistFor(model: Model, claim: Claim): Twist {
  const maturity = claim === 'bond' ? 1 / stepsPerYear(model) : 1;
  return placingErrors(model.scenario, () =>
    chooseTwist(model, { claim, state: typicalState(model), maturities: [maturity] }),
  );
}

async function simulateRows(model: Model, axes: readonly Axis[], claim: Claim, options: RunOptions): Promise<FitRows> {
  const { scenario } = model;
  const steps = claim === 'bond' ? 1 : stepsPerYear(model);
  const twist = twistFor(model, claim);
  const chunks = gridSize(axes) * BATCHES;
  const blocks = Math.ceil(PATHS[claim] / (chunks * BLOCK));
  const work = {
    job,
    input: { scenario, axes, claim, twist, blocks },
    chunks,
    seconds: PATHS[claim] * (steps + 3) * 1e-8,
  };
  const { workers, plugins, signal } = options;
  return runWork(work, { workers, plugins, signal });
}

function reasonOf(error: unknown): Fit {
  if (error instanceof NoSolution) return { reason: error.message };
  throw error;
}

/**
 * Fits the bill rate and the price of equity as functions of the states, for an SDF with no closed form for them.
 * Undefined if it has closed forms for all that is wanted.
 */
export async function fitPrices(
  model: Model,
  options: RunOptions,
  wanted: readonly ('bill' | 'equity')[] = ['bill', 'equity'],
): Promise<FittedPrices | undefined> {
  const known = closedFormPrices(model);
  const { paysDividends } = model.equity;
  const needsBill = wanted.includes('bill') && !known.billRate;
  const needsEquity = wanted.includes('equity') && !(paysDividends ? known.priceDividend : known.payoffPrice);
  if (!needsBill && !needsEquity) return undefined;

  let layout: Layout | undefined;
  const fitted = async (claim: Claim, solver: Solver): Promise<Fit> => {
    layout ??= placingErrors(model.scenario, () => layOut(model, twistFor(model, 'strip')));
    return solveFit(model, layout, await simulateRows(model, layout.axes, claim, options), solver);
  };
  const billRate = needsBill ? await fitted('bond', billRates(model)).catch(reasonOf) : undefined;
  const solver = paysDividends ? logRatios : logPayoffPrices;
  const logValuation = needsEquity ? await fitted('strip', solver).catch(reasonOf) : undefined;
  return { axes: layout?.axes ?? [], ...(billRate && { billRate }), ...(logValuation && { logValuation }) };
}
