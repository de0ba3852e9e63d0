import type { FanCharts } from '../../../simulate/ensemble/figures.js';
import { sum } from '../../../src/numerics/stable.js';
import { grouped } from '../../../src/scenario/numbers.js';
import type { Scenario } from '../../../src/scenario/scenario.js';
import { sampleWords } from '../../format/headings.js';
import { labelOf } from '../../format/labels.js';
import {
  type Axis,
  BLUE,
  type Figure,
  INK,
  MOST_LABELS,
  type Point,
  plotOrGap,
  type Series,
  styleOf,
} from '../figure.js';
import { capitalised, unitOf } from '../units.js';

export const EXAMPLES = 3;
const FEW_VALUES = 12;
const YEARS: Axis = { title: 'Time (years)', whole: true };

function axisOf(name: string): Axis {
  return { title: unitOf(name).title, log: name === 'consumption' };
}

/** Whether paths cross much of their range each year, so that several would make a thicket. */
function isJagged(paths: readonly (readonly (number | null)[])[]): boolean {
  const values = paths.flat().filter((value) => value !== null);
  const travel = sum(values.slice(1).map((value, i) => Math.abs(value - values[i])));
  return travel > 0.1 * values.length * (Math.max(...values) - Math.min(...values));
}

export function pathFigure(
  name: string,
  fans: FanCharts,
  labels: readonly string[] | undefined,
  absent: string,
): Figure {
  const title = `${capitalised(labelOf(name))}: sample paths`;
  if (!Object.hasOwn(fans.examples, name)) return { title, reason: absent };
  const { orNull } = unitOf(name);
  const examples = fans.examples[name];
  const hasDisaster = (path: number): boolean => fans.examples.disasters[path].some(Boolean);
  const all = [...examples.keys()];
  const shown = isJagged(examples) ? [all.find(hasDisaster) ?? 0] : all;
  const series = shown.map((path, i): Series => {
    const points = examples[path].map((value, year) => ({ x: fans.times[year], y: orNull(value) }));
    return { name: `path ${path}`, ...styleOf(i), thickness: 1.5, mark: 'line', points };
  });
  const struck = series.flatMap(({ points }, i) => points.filter((_, year) => fans.examples.disasters[shown[i]][year]));
  const which = shown.length > 1 ? `The run's first ${shown.length} paths` : `Path ${shown[0]} of the run`;
  const caption = `${which}, year by year${struck.length > 0 ? '' : ', with no disaster'}.`;
  return plotOrGap(
    {
      title,
      caption,
      x: YEARS,
      y: labels && labels.length <= MOST_LABELS ? { title: '', labels } : axisOf(name),
      series: [...series, { name: 'disaster', colour: INK, shape: 'triangle-down', mark: 'points', points: struck }],
    },
    absent,
  );
}

export function fanFigure(name: string, fans: FanCharts, scenario: Scenario, absent: string): Figure {
  const title = `${capitalised(labelOf(name))}: fan chart`;
  if (!Object.hasOwn(fans.quantiles, name)) return { title, reason: absent };
  const { orNull, title: unit } = unitOf(name);
  const quantiles = fans.quantiles[name];
  if (new Set(Object.values(quantiles).flat()).size <= Math.min(FEW_VALUES, fans.times.length)) {
    return { title, reason: 'a series that takes so few values has no fan' };
  }
  const between = (low: string, high: string): Point[] =>
    fans.times.map((x, i) => ({ x, y: orNull(quantiles[low][i]), y2: orNull(quantiles[high][i]) }));
  const levels = Object.keys(quantiles);
  const isWhole = scenario.simulation.sample === 'drop-disaster-years';
  const sample = isWhole ? 'whole paths, with their disaster years' : `paths of ${sampleWords(scenario)}`;
  return plotOrGap(
    {
      title,
      caption: `Quantiles in each year across the first ${grouped(fans.paths)} ${sample}.`,
      x: YEARS,
      y: axisOf(name),
      series: [
        { name: '5% to 95%', colour: BLUE, opacity: 0.18, mark: 'band', points: between('0.05', '0.95') },
        { name: '25% to 75%', colour: BLUE, opacity: 0.36, mark: 'band', points: between('0.25', '0.75') },
        { name: 'median', colour: BLUE, mark: 'line', points: between('0.5', '0.5') },
      ],
      data: [
        [YEARS.title, ...levels.map((level) => `${unit}: quantile ${level}`)],
        ...fans.times.map((year, i) => [year, ...levels.map((level) => orNull(quantiles[level][i]))]),
      ],
    },
    absent,
  );
}
