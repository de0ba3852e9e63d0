import type { FanCharts } from '../../../simulate/ensemble/figures.js';
import { grouped } from '../../../src/scenario/numbers.js';
import type { Scenario } from '../../../src/scenario/scenario.js';
import { formatCount } from '../../format/digits.js';
import { sampleWords } from '../../format/headings.js';
import { labelOf } from '../../format/labels.js';
import { type Axis, BLUE, type Figure, INK, type Point, plotOrGap, type Series, styleOf } from '../figure.js';
import { capitalised, unitOf } from '../units.js';

export const EXAMPLES = 3;
/** A discrete state with more values than this is drawn by its index. */
export const MOST_LABELS = 16;
const YEARS: Axis = { title: 'Time (years)', whole: true };

function axisOf(name: string): Axis {
  return { title: unitOf(name).title, log: name === 'consumption' };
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
  const paths = fans.examples[name].map((values) =>
    values.map((value, i): Point => ({ x: fans.times[i], y: orNull(value) })),
  );
  const struck = paths.flatMap((points, path) => points.filter((_, i) => fans.examples.disasters[path][i]));
  const series = paths.map(
    (points, path): Series => ({ name: `path ${path}`, ...styleOf(path), thickness: 1.5, mark: 'line', points }),
  );
  const caption = `The run's first ${formatCount(paths.length, 'path')}, year by year.`;
  return plotOrGap(
    {
      title,
      caption: struck.length > 0 ? caption : `${caption} None has a disaster.`,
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
