import type { FittedPrices } from '../../simulate/fit/fitted.js';
import type { Twist } from '../../src/economies/economy.js';
import { BLOCK, type Column, Kernel } from '../../src/kernel/kernel.js';
import { runKey } from '../../src/kernel/key.js';
import { stepsPerYear } from '../../src/paths/discounted.js';
import { allowsLongSteps, Paths } from '../../src/paths/paths.js';
import type { Model } from '../../src/scenario/scenario.js';
import { tableError } from '../scenario/section.js';
import { visitedState } from '../scenario/states.js';
import type { Experiment, Holding, Statistic } from './experiment.js';
import { assetsOf, modelHolding } from './holdings.js';
import { utilityIdentities } from './utility.js';

/** A pricing error of one per cent a year. */
const RESOLUTION = 0.01;
/** The growth at which last year's growth, as an instrument, is cut off. */
const LARGE_GROWTH = 0.05;

/** Something known at the start of a year, scaled and cut to lie between −1 and 1. */
interface Instrument {
  readonly name: string;
  readonly source: Column;
  readonly centre: number;
  readonly width: number;
  readonly values: Column;
}

function instrumentsOf({ economy, sdf }: Model, kernel: Kernel, { step }: Paths, growth: Column): Instrument[] {
  const states = [
    ...economy.states.map(({ name, range: [low, high] }) => ({
      name,
      centre: (low + high) / 2,
      width: (high - low) / 2,
    })),
    ...Object.entries(sdf.states ?? {}).map(([name, { initial }]) => ({ name, centre: initial, width: 1 })),
  ];
  return [
    ...states.filter(({ width }) => width > 0).map((state) => ({ ...state, source: step.after[state.name] })),
    { name: 'past growth', centre: 0, width: LARGE_GROWTH, source: growth },
  ].map((instrument) => ({ ...instrument, values: kernel.column() }));
}

function observe({ source, centre, width, values }: Instrument, size: number): void {
  for (let i = 0; i < size; i++) values[i] = Math.max(-1, Math.min((source[i] - centre) / width, 1));
}

/**
 * E[(M R − 1) × instrument] = 0, year by year, on paths drawn under the twist and weighted back. It holds in every
 * state, so the blocks start all over the states' range, where the stationary law would seldom put them.
 */
export function eulerExperiment(
  given: Model,
  { kind, years, twist }: { kind: Holding; years: number; twist: Twist },
  fitted?: FittedPrices,
): Experiment {
  const model = modelHolding(given, kind);
  const kernel = new Kernel();
  const key = runKey(model.scenario.simulation.seed, `euler ${kind}`);
  const steps = allowsLongSteps(model) ? 1 : stepsPerYear(model);
  const assets = assetsOf(model, kernel, kind, fitted).map((asset) => ({ ...asset, logReturn: kernel.column() }));
  const tracked = {
    values: Object.assign({}, ...assets.map(({ rule }) => rule.values)),
    integrals: Object.assign({}, ...assets.map(({ rule }) => rule.integrals)),
  };
  const paths = new Paths(model, kernel, { twist, tracked, substeps: stepsPerYear(model) / steps });
  // Tables are sized by the first start, which must not depend on the chunks that this thread is given.
  paths.start(key, 0, 1, { state: visitedState(model, 0) });
  const [discount, weight, growth, payoff, error, scratch] = Array.from({ length: 6 }, () => kernel.column());
  const instruments = instrumentsOf(model, kernel, paths, growth);

  const statistics: Experiment['statistics'][number][] = [];
  const declare = (name: string, group: Statistic['group'], more: Partial<Statistic>, logs: Column): Column => {
    const usual = { closedForm: 0, allowance: tableError(model), resolution: RESOLUTION, rareEffect: 1 / years };
    statistics.push([{ name, group, ...usual, ...more }, kernel.column(), logs]);
    return statistics[statistics.length - 1][1];
  };
  const equations = assets.map(({ name, approximation, fitError = 0, logReturn }) => {
    const more = { approximation, allowance: tableError(model) + fitError };
    const logs = kernel.column();
    const plain = declare(name, 'euler', more, logs);
    return {
      logReturn,
      logs,
      plain,
      scaled: instruments.map((one) => declare(`${name} × ${one.name}`, 'euler', more, logs)),
    };
  });

  const identities = utilityIdentities(model.scenario.sdf, kind)
    .filter(() => kind !== 'wealth' || assets.length > 0)
    .map(({ name, gain, residual }) => {
      const approximation = assets[0]?.approximation;
      return {
        residual,
        total: declare(name, 'identities', { approximation, allowance: tableError(model) * (1 + gain) }, payoff),
      };
    });

  function drawYear(year: number): void {
    for (const column of [discount, weight, growth, payoff, ...assets.map(({ logReturn }) => logReturn)])
      column.fill(0);
    for (let i = 0; i < steps; i++) {
      paths.advance(1 / steps, year + i / steps);
      kernel.addScaled(discount, 1, paths.logSdf);
      kernel.addScaled(weight, 1, paths.step.logWeight);
      kernel.addScaled(growth, 1, paths.step.logGrowth);
      kernel.addScaled(payoff, 1, paths.logDividend);
      for (const { rule, logReturn } of assets) {
        rule.apply(paths.step, paths.logDividend, scratch);
        kernel.addScaled(logReturn, 1, scratch);
      }
    }
  }

  function addErrors(): void {
    kernel.addScaled(payoff, 1, discount);
    kernel.addScaled(payoff, 1, weight);
    for (const { logReturn, logs, plain, scaled } of equations) {
      kernel.combine(logs, 0, 1, discount, 1, weight);
      kernel.addScaled(logs, 1, logReturn);
      kernel.exp(error, logs, -1);
      kernel.addScaled(plain, 1 / years, error);
      for (const [i, { values }] of instruments.entries()) {
        kernel.multiply(scratch, error, values);
        kernel.addScaled(scaled[i], 1 / years, scratch);
      }
    }

    for (const { residual, total } of identities) {
      for (let i = 0; i < kernel.size; i++) {
        const year = {
          discount: discount[i],
          growth: growth[i],
          weight: weight[i],
          wealthReturn: assets[0]?.logReturn[i],
        };
        total[i] += residual(year) / years;
      }
    }
  }

  return {
    statistics,
    run(firstPath, size): void {
      if (statistics.length === 0) return;
      paths.start(key, firstPath, size, { state: visitedState(model, firstPath / BLOCK) });
      for (const column of [growth, ...statistics.map(([, column]) => column)]) column.fill(0);
      for (let year = 0; year < years; year++) {
        for (const instrument of instruments) observe(instrument, size);
        drawYear(year);
        addErrors();
      }
    },
  };
}
