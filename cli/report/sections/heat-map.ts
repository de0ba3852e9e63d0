import type { StressOutput, StressRow } from '../../../validate/stress/output.js';
import { labelOf } from '../../format/labels.js';
import { type Figure, INK, type Point, type Series, thinned } from '../figure.js';
import { short } from '../units.js';
import { placed } from './sweep.js';

/** Classes of error, each up to a multiple of the tolerance: blues where it holds, and oranges where not. */
const CLASSES = [
  { upTo: 0.1, colour: '#4393c3' },
  { upTo: 1, colour: '#b3d6e8' },
  { upTo: 3, colour: '#fee0b6' },
  { upTo: 10, colour: '#fdc374' },
  { upTo: 30, colour: '#f09a36' },
  { upTo: Number.POSITIVE_INFINITY, colour: '#cc6612' },
];
const HOLDING = CLASSES.filter(({ upTo }) => upTo <= 1).length;
const LACKING = [
  { name: 'formula has no value', colour: '#d4d4d4' },
  { name: 'no solution', colour: '#808080' },
];

function legend(tolerance: number): { name: string; colour: string }[] {
  const ends = CLASSES.map(({ upTo }) => short(100 * tolerance * upTo));
  const classes = CLASSES.map(({ colour }, i) => {
    const name = i === 0 ? `under ${ends[0]}%` : i === ends.length - 1 ? `over ${ends[i - 1]}%` : `to ${ends[i]}%`;
    return { name, colour };
  });
  return [...classes, ...LACKING];
}

function classOf({ relativeError, missing }: StressRow, tolerance: number): number {
  if (relativeError === null) return CLASSES.length + Number(missing === 'model' || missing === 'parameters');
  return CLASSES.findIndex(({ upTo }) => Math.abs(relativeError) <= upTo * tolerance);
}

/** The stretches of a line of cells that pass a test, as the indices of the edges at their ends. */
function stretches(length: number, passes: (index: number) => boolean): [from: number, to: number][] {
  const found: [number, number][] = [];
  for (let i = 0; i < length; i++) {
    if (!passes(i)) continue;
    const last = found.at(-1);
    if (last?.[1] === i) last[1] = i + 1;
    else found.push([i, i + 1]);
  }
  return found;
}

/** The edges between the cells in which the approximation holds and the others. */
function contour(classes: readonly (readonly number[])[], xs: readonly number[], ys: readonly number[]): Point[] {
  const holds = (i: number, j: number): boolean => classes[i][j] < HOLDING;
  const upright = xs.slice(1, -1).flatMap((x, i) =>
    stretches(ys.length - 1, (j) => holds(i, j) !== holds(i + 1, j)).map(([from, to]) => ({
      x,
      x2: x,
      y: ys[from],
      y2: ys[to],
    })),
  );
  const level = ys.slice(1, -1).flatMap((y, j) =>
    stretches(xs.length - 1, (i) => holds(i, j) !== holds(i, j + 1)).map(([from, to]) => ({
      x: xs[from],
      x2: xs[to],
      y,
      y2: y,
    })),
  );
  return [...upright, ...level];
}

/** One quantity by one approximation, over a grid whose first axis is the slower. At most `side` points a side are drawn. */
export function heatMap(rows: readonly StressRow[], { axes, tolerance }: StressOutput, side: number): Figure {
  const title = `Error of ${rows[0].approximation}: ${labelOf(rows[0].quantity)}`;
  if (rows.every(({ relativeError }) => relativeError === null)) {
    return { title, reason: `it has no value anywhere on this grid: ${rows[0].reason}` };
  }
  const [across, up] = axes.map(placed);
  const [is, js] = axes.map(({ values }) => thinned([...values.keys()], side));
  const cells = is.map((i) => js.map((j) => rows[i * axes[1].values.length + j]));
  const classes = cells.map((column) => column.map((row) => classOf(row, tolerance)));
  const [xValues, yValues] = [is, js].map((kept, axis) => kept.map((i) => axes[axis].values[i]));
  const [xs, ys] = [across.edges(xValues), up.edges(yValues)];

  const tiles = legend(tolerance).map((style, k): Series => {
    const points = classes.flatMap((column, i) =>
      stretches(js.length, (j) => column[j] === k).map(([from, to]) => ({
        x: xs[i],
        x2: xs[i + 1],
        y: ys[from],
        y2: ys[to],
      })),
    );
    return { ...style, mark: 'tiles', points };
  });
  const [x, y] = [across, up].map(({ swept: { own, values }, of }) =>
    own !== null && own >= values[0] && own <= values[values.length - 1] ? of(own) : null,
  );
  const series: Series[] = [
    ...tiles,
    { name: `${short(100 * tolerance)}% tolerance`, colour: INK, mark: 'segments', points: contour(classes, xs, ys) },
    {
      name: 'the scenario',
      colour: INK,
      shape: 'cross',
      mark: 'points',
      points: x === null || y === null ? [] : [{ x, y }],
    },
  ];
  const part =
    is.length * js.length < rows.length ? ` Of the sweep, ${is.length} by ${js.length} points are drawn.` : '';
  return {
    title,
    caption: `The size of the relative error, of either sign.${part}`,
    x: { ...across.axis, domain: [xs[0], xs[is.length]] },
    y: { ...up.axis, domain: [ys[0], ys[js.length]] },
    series: series.filter(({ points }) => points.length > 0),
    data: [
      [axes[0].name, axes[1].name, 'relativeError', 'missing'],
      ...cells.flatMap((column, i) => column.map((row, j) => [xValues[i], yValues[j], row.relativeError, row.missing])),
    ],
  };
}
