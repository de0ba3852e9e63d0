import type { Simulated } from '../../../simulate/ensemble/finish.js';
import type { Distribution } from '../../../simulate/statistics/distributions.js';
import type { Results } from '../../../src/results.js';
import { hasDisasters } from '../../../src/scenario/has-disasters.js';
import { HORIZONS } from '../../../src/scenario/result-names.js';
import type { Simulation } from '../../../src/scenario/scenario.js';
import { formatCount, formatShare, formatValue } from '../../format/digits.js';
import { sampleWords } from '../../format/headings.js';
import { labelOf, splitMoment } from '../../format/labels.js';
import { type Figure, INK, plotOrGap, type Series, type Style, styleOf } from '../figure.js';
import { capitalised, type Unit, unitOf } from '../units.js';

/** A run as figures show it. Samples with disasters are red in all of them. */
export interface Shown {
  /** As in "60 years with no disaster". */
  readonly name: string;
  readonly style: Style;
  readonly simulation: Simulation;
  readonly results: Results;
  readonly distributions: Partial<Record<string, Distribution>>;
}

export function shownRun({ output: { scenario, results }, distributions }: Simulated): Shown {
  const { simulation } = scenario;
  const isRed = simulation.sample === 'population' && hasDisasters(scenario);
  return {
    name: sampleWords(scenario),
    style: styleOf(Number(isRed)),
    simulation,
    results,
    distributions: distributions(),
  };
}

function isConstant({ edges }: Distribution): boolean {
  return edges[edges.length - 1] - edges[0] <= 1e-9 * Math.abs(edges[0]) + 1e-13;
}

function histogram({ name, style }: Shown, distribution: Distribution, unit: Unit): Series {
  const edges = distribution.edges.map(unit.of);
  if (isConstant(distribution)) return { name, ...style, thickness: 3, mark: 'vertical', points: [{ x: edges[0] }] };
  const points = distribution.shares.map((share, i) => ({
    x: edges[i],
    x2: edges[i + 1],
    y: share / (edges[i + 1] - edges[i]),
  }));
  return { name, ...style, dash: style.dash?.length ? [4, 2] : [], thickness: 1.5, mark: 'bars', points };
}

export function distributionFigure(name: string, runs: readonly Shown[], results: Results): Figure {
  const [subject, moment] = splitMoment(name);
  const statistic = moment ? `${labelOf(moment)}${moment === 'mean' ? '' : ' of'} ${labelOf(subject)}` : labelOf(name);
  const title = `${capitalised(statistic)} across samples`;
  const { observed, reason = 'too few samples define it' } = results[name];
  const unit = unitOf(name, statistic);
  const found = runs.flatMap((run) => (run.distributions[name] ? { run, distribution: run.distributions[name] } : []));
  if (found.length === 0) return { title, reason };
  if (found.every(({ distribution }) => isConstant(distribution))) {
    return { title, reason: 'the value is the same in nearly every sample' };
  }
  const series = found.map(({ run, distribution }) => histogram(run, distribution, unit));
  if (observed !== undefined) {
    const label = `observed: ${formatValue(name, observed, null, 4)}`;
    series.push({ name: label, colour: INK, mark: 'vertical', points: [{ x: unit.of(observed) }] });
  }
  const places = found.flatMap(({ run }) => {
    const { percentile } = run.results[name];
    return percentile === undefined ? [] : `${formatShare(percentile)} of those of ${run.name}`;
  });
  const samples = formatCount(runs[0].simulation.paths, 'sample');
  const caption = [
    `${samples}${runs.length > 1 ? ' of each kind' : ''}, less the outer 0.2% at each end.`,
    ...(places.length > 0 ? [`At or below the observed value: ${places.join(', and ')}.`] : []),
  ].join(' ');
  const y = { title: unit.of(1) === 1 ? 'Density' : 'Density (per percentage point)' };
  return { title, caption, x: { title: unit.title }, y, series };
}

function regressionFigure(runs: readonly Shown[], variable: string, statistic: string): Figure {
  const series = runs.flatMap(({ name, style, results }): Series[] => {
    const found = HORIZONS.flatMap((x) => {
      const result = results[`${variable}.${statistic}(${x})`];
      return result ? { x, ...result } : [];
    });
    const line = found.map(({ x, value, se }) => ({ x, y: value, se }));
    const band = found.map(({ x, quantiles }) => ({ x, y: quantiles?.['0.05'] ?? null, y2: quantiles?.['0.95'] }));
    return [
      { name, ...style, mark: 'line', points: line },
      { name, ...style, mark: 'points', points: line },
      { name: `${name}: 5% to 95%`, ...style, opacity: 0.15, mark: 'band', points: band, unlisted: true },
    ];
  });
  const plot = {
    title: `${capitalised(labelOf(variable))} on log P/D: ${labelOf(statistic)}`,
    caption: 'Lines pool all samples, with two standard errors to each side. A band holds 90% of single samples.',
    x: { title: 'Horizon (years)', whole: true },
    y: { title: statistic === 'slope' ? 'Slope on log P/D' : 'R² (share of variance)' },
    series,
  };
  return plotOrGap(plot, 'they need a price-dividend ratio that varies, over samples longer than the horizon');
}

export function regressionFigures(runs: readonly Shown[]): Figure[] {
  return ['excessReturn', 'consumptionGrowth'].flatMap((variable) =>
    ['slope', 'rSquared'].map((statistic) => regressionFigure(runs, variable, statistic)),
  );
}
