import type { StateVariable } from '../../src/economies/economy.js';
import type { Step } from '../../src/economies/step.js';
import { type Column, Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import { stepsPerYear } from '../../src/paths/discounted.js';
import { allowsLongSteps, Paths } from '../../src/paths/paths.js';
import { evaluate } from '../../src/results.js';
import type { Model } from '../../src/scenario/scenario.js';
import { type Affine, affineFunction, isConstant } from '../../src/state.js';
import { rounded } from '../check.js';
import { startsStationary } from '../scenario/states.js';
import type { Experiment, Statistic } from './experiment.js';

/**
 * Where a distribution function is read, as shares of the state's range. Quantiles would crowd against a bound, closer
 * than any time step resolves.
 */
const PLACES = [0.05, 0.2, 0.5, 0.8, 0.95];
const MOST_LABELS = 12;
const SHARE_RESOLUTION = 0.02;
const COUNT_RESOLUTION = 0.05;
const DRIFT_RESOLUTION = 0.001;
const ROUNDING = 1e-9;

/** A set of values of one state, and its probability. */
interface Cell {
  readonly state: string;
  readonly words: string;
  readonly probability: number;
  holds(value: number): boolean;
}

function cellsOf(variable: StateVariable): Cell[] {
  const { name: state, labels, probabilities, range } = variable;
  if (labels && probabilities) {
    return labels
      .map((label, i) => ({ state, words: `= ${label}`, probability: probabilities[i], holds: (x: number) => x === i }))
      .sort((a, b) => b.probability - a.probability)
      .slice(0, MOST_LABELS);
  }
  const [low, high] = range;
  if (!(high - low > 1e-6 * Math.abs(high))) return [];
  const digits = 2 + Math.ceil(Math.log10(Math.max(Math.abs(high), Math.abs(low)) / (high - low)));
  return PLACES.flatMap((place) => {
    const edge = rounded(low + place * (high - low), digits + 1);
    const probability = evaluate(() => variable.cdf?.(edge) ?? Number.NaN).value;
    return probability === null ? [] : { state, words: `≤ ${edge}`, probability, holds: (x: number) => x <= edge };
  });
}

function share(name: string, closedForm: number): Statistic {
  return { name, group: 'laws', closedForm, allowance: ROUNDING, resolution: SHARE_RESOLUTION, isShare: true };
}

/** A level that grows at a known rate between jumps, so that net of both it is a martingale. */
interface Stream {
  readonly name: string;
  readonly drift: Affine;
  /** Writes the step's log growth less its jumps. */
  diffusion(paths: Paths, out: Column): void;
}

function streamsOf({ economy, equity }: Model, kernel: Kernel): Stream[] {
  const { drift, variance } = economy.growth;
  if ([...drift, ...variance].every((coefficient) => coefficient === 0)) return [];
  const { jumpExposure } = equity;
  const streams: Stream[] = [
    {
      name: 'consumption',
      drift,
      diffusion: ({ step }, out) => kernel.combine(out, 0, 1, step.logGrowth, -1, step.logJump),
    },
    {
      name: 'dividends',
      drift: equity.drift,
      diffusion: ({ step, logDividend }, out) =>
        jumpExposure === undefined
          ? kernel.combine(out, 0, 1, logDividend, -1, step.dividendJump)
          : kernel.combine(out, 0, 1, logDividend, -jumpExposure, step.logJump),
    },
  ];
  return streams.filter((stream) => economy.time === 'continuous' || isConstant(stream.drift));
}

function countOutside(out: Column, step: Step, states: readonly StateVariable[]): void {
  for (const { name, bounds } of states) {
    const values = step.after[name];
    for (let i = 0; i < step.size; i++) if (!(values[i] >= bounds[0] && values[i] <= bounds[1])) out[i] = 1;
  }
}

/** Plain paths with their disasters, whatever the scenario's sample: the laws of the states and of the jumps. */
export function lawExperiment(model: Model, years: number): Experiment {
  const { economy, scenario } = model;
  const kernel = new Kernel();
  const key = runKey(scenario.simulation.seed, 'laws');
  const steps = allowsLongSteps(model) ? 1 : stepsPerYear(model);
  const streams = streamsOf(model, kernel).map((stream) => ({ ...stream, total: kernel.column() }));
  const moving = streams.filter(({ drift }) => !isConstant(drift));
  const integrals = Object.fromEntries(moving.map(({ name, drift }) => [`drift of ${name}`, affineFunction(drift)]));
  const paths = new Paths(model, kernel, { substeps: stepsPerYear(model) / steps, tracked: { integrals } });
  const [count, clean, outside, scratch] = Array.from({ length: 4 }, () => kernel.column());

  const cells = startsStationary(scenario) ? economy.states.flatMap(cellsOf) : [];
  const readings = [0, years].flatMap((year) => cells.map((cell) => ({ ...cell, year, column: kernel.column() })));
  const formulas = economy.closedForms?.('population', years);
  const [rate, spared] = ['disasters.mean', 'noDisasterProbability'].map(
    (name) => evaluate(formulas?.[name] ?? (() => Number.NaN)).value,
  );

  const statistics: [Statistic, Column][] = [
    ...readings.map(({ state, words, year, probability, column }): [Statistic, Column] => [
      share(`share with ${state} ${words} in year ${year}`, probability),
      column,
    ]),
    ...streams.map(({ name, total }): [Statistic, Column] => [
      {
        name: `${name} net of drift and jumps`,
        group: 'martingales',
        closedForm: 0,
        allowance: ROUNDING,
        resolution: DRIFT_RESOLUTION,
      },
      total,
    ]),
  ];
  if (economy.states.length > 0) statistics.push([share('share that leaves the bounds of a state', 0), outside]);
  if (spared !== null) statistics.push([share(`share with no disaster in ${years} years`, spared), clean]);
  if (rate) {
    const [allowance, resolution] = [ROUNDING * rate, COUNT_RESOLUTION * rate];
    const name = 'disasters a year';
    statistics.push([{ name, group: 'laws', closedForm: rate, allowance, resolution, rareEffect: 1 / years }, count]);
  }

  function read(now: number): void {
    for (const { state, year, column, holds } of readings) {
      if (year !== now) continue;
      const values = paths.step.after[state];
      for (let i = 0; i < kernel.size; i++) column[i] = Number(holds(values[i]));
    }
  }

  function advance(time: number): void {
    const { step } = paths;
    paths.advance(1 / steps, time);
    kernel.addScaled(count, 1 / years, step.disasters);
    countOutside(outside, step, economy.states);
    for (const stream of streams) {
      stream.diffusion(paths, scratch);
      if (moving.includes(stream)) kernel.addScaled(scratch, -1, step.integral[`drift of ${stream.name}`]);
      else kernel.scale(scratch, -stream.drift[0] / steps, 1, scratch);
      kernel.exp(scratch, scratch, -1);
      kernel.addScaled(stream.total, 1 / years, scratch);
    }
  }

  return {
    statistics,
    run(firstPath, size): void {
      paths.start(key, firstPath, size);
      for (const column of [count, outside, ...streams.map(({ total }) => total)]) column.fill(0);
      read(0);
      for (let i = 0; i < years * steps; i++) advance(i / steps);
      read(years);
      for (let i = 0; i < size; i++) clean[i] = Number(count[i] === 0);
    },
  };
}
