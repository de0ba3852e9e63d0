import type { EstimateOutput } from '../../../calibrate/estimate.js';
import { formatCount } from '../../format/digits.js';
import { BLUE, type Figure, INK, type Section, type Series } from '../figure.js';
import { short } from '../units.js';

const MOST_COUNTRIES = 60;
const MOST_EPISODES = 1500;
const BIN = 5;
const TITLES = ['Episodes on a timeline', 'Sizes of the falls', 'Tail of the sizes'];
/** Darker for deeper falls, each from its least size. */
const DEPTHS = [
  { from: 0, name: 'under 20%', colour: '#56b4e9' },
  { from: 0.2, name: '20% to 40%', colour: BLUE },
  { from: 0.4, name: '40% or more', colour: INK },
];

function timeline({ episodes, read }: EstimateOutput): Figure {
  const struck = [...new Set(episodes.map(({ country }) => country))];
  const labels = struck.slice(0, MOST_COUNTRIES);
  const shown = episodes.filter(({ country }) => labels.includes(country)).slice(0, MOST_EPISODES);
  const series = DEPTHS.map((depth): Series => {
    const falls = shown.filter(({ size }) => DEPTHS.findLast(({ from }) => size >= from) === depth);
    const points = falls.map(({ country, peak, trough }) => {
      const row = labels.indexOf(country);
      return { x: peak, x2: trough, y: row - 0.32, y2: row + 0.32 };
    });
    return { name: depth.name, colour: depth.colour, mark: 'tiles', points };
  });
  const part = shown.length < episodes.length ? ` These are the first ${shown.length} of ${episodes.length}.` : '';
  return {
    title: TITLES[0],
    caption: `Each fall from its peak to its trough, in the series that have one.${part}`,
    x: { title: 'Year', whole: true, domain: [read.from, read.to] },
    y: { title: '', labels },
    series: series.filter(({ points }) => points.length > 0),
    data: [
      ['series', 'peak', 'trough', 'fall (%)'],
      ...shown.map(({ country, peak, trough, size }) => [country, peak, trough, 100 * size]),
    ],
  };
}

function sizeFigures({ episodes, results }: EstimateOutput): Figure[] {
  const sizes = episodes.map(({ size }) => Number((100 * size).toFixed(9))).sort((a, b) => a - b);
  const [first, last] = [sizes[0], sizes[sizes.length - 1]].map((size) => Math.floor(size / BIN));
  const bars = Array.from({ length: last - first + 1 }, (_, i) => ({
    x: BIN * (first + i),
    x2: BIN * (first + i + 1),
    y: sizes.filter((size) => Math.floor(size / BIN) === first + i).length,
  }));
  const mean = 100 * (results['disasters.meanSize'].value ?? Number.NaN);
  const step = Math.ceil(sizes.length / 300);
  const tail = sizes.map((x, i) => ({ x, y: (100 * (sizes.length - i)) / sizes.length }));
  const x = { title: 'Fall from peak to trough (%)' };
  return [
    {
      title: TITLES[1],
      caption: `${formatCount(sizes.length, 'fall')}, in classes of ${BIN} percentage points.`,
      x,
      y: { title: 'Episodes (number)', whole: true },
      series: [
        { name: 'episodes', colour: BLUE, mark: 'bars', points: bars },
        { name: `mean: ${short(mean)}%`, colour: INK, mark: 'vertical', points: [{ x: mean }] },
      ],
    },
    {
      title: TITLES[2],
      caption: 'The share of the episodes that are at least as deep as each one.',
      x,
      y: { title: 'Episodes at least this deep (%)', log: true },
      series: [
        {
          name: 'episodes',
          colour: BLUE,
          opacity: 0.6,
          mark: 'points',
          points: tail.filter((_, i) => (tail.length - 1 - i) % step === 0),
        },
      ],
    },
  ];
}

export function sections(output: EstimateOutput): Section[] {
  const reason = `the data hold no fall of ${short(100 * output.threshold)}% or more`;
  const figures =
    output.episodes.length > 0
      ? [timeline(output), ...sizeFigures(output)]
      : TITLES.map((title) => ({ title, reason }));
  return [{ title: 'Disasters', figures }];
}
