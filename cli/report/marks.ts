import { isDrawn, type Point, type Series } from './figure.js';

const BARS_OPACITY = 0.28;

/** Each datum carries its own style, so that one layer draws every series of its kind. */
export type Datum = Point & ReturnType<typeof styleFields> & { readonly series: number };

export function styleFields({ mark, colour, dash = [], shape = 'circle', opacity, thickness = 2 }: Series): {
  colour: string;
  dash: readonly number[];
  shape: string;
  opacity: number;
  thickness: number;
} {
  return { colour, dash, shape, opacity: opacity ?? (mark === 'bars' ? BARS_OPACITY : 1), thickness };
}

export function own(field: string): { expr: string } {
  return { expr: `datum.${field}` };
}

export const STROKE = { stroke: own('colour'), strokeDash: own('dash'), strokeWidth: own('thickness') };
export const FILL = { fill: own('colour'), opacity: own('opacity') };
/** The stroke hides the seams between neighbours. */
const TILE = { type: 'rect', ...FILL, stroke: own('colour'), strokeWidth: 0.6 };
export const DOT = { type: 'point', filled: true, shape: own('shape'), size: 64, ...FILL };

/** A series as runs of points, each drawn in one stroke. */
function unbroken(points: readonly Point[]): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of points) {
    if (isDrawn(point)) runs[runs.length - 1].push(point);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

function outline(bars: readonly Point[]): Point[] {
  const tops = bars.flatMap(({ x, x2, y }) => [x, x2].map((end) => ({ x: end, y })));
  return [{ x: tops[0].x, y: 0 }, ...tops, { x: tops[tops.length - 1].x, y: 0 }].map((point) => ({ ...point, y2: 0 }));
}

/** The Vega-Lite layers of a plot's series, from the back to the front. */
export function markLayers(series: readonly Series[], x: object, y: object): object[] {
  let count = 0;
  const runsOf = (kind: Series['mark'], shaped = (run: Point[]): Point[] => run): Datum[][] =>
    series
      .filter(({ mark }) => mark === kind)
      .flatMap((one) =>
        unbroken(one.points).map((run) => {
          const style = { ...styleFields(one), series: count++ };
          return shaped(run).map((point) => ({ ...point, ...style }));
        }),
      );
  const [bars, lines, points] = [runsOf('bars', outline), runsOf('line'), runsOf('points').flat()];
  const errorBars = points.flatMap((point) => {
    const { y: value, se } = point;
    if (!se || typeof value !== 'number') return [];
    return { ...point, x2: point.x, y: value - 2 * se, y2: value + 2 * se, dash: [], thickness: 1.5 };
  });
  const [x2, y2] = [{ field: 'x2' }, { field: 'y2' }];
  const detail = { field: 'series', type: 'nominal' };
  const layers: [Datum[], object, object][] = [
    [runsOf('tiles').flat(), TILE, { x, y, x2, y2 }],
    [runsOf('stripes').flat(), TILE, { x, x2 }],
    [[...runsOf('band'), ...bars].flat(), { type: 'area', orient: 'vertical', ...FILL }, { x, y, y2, detail }],
    [[...bars, ...lines].flat(), { type: 'line', ...STROKE, order: false, strokeJoin: 'round' }, { x, y, detail }],
    [[...runsOf('segments').flat(), ...errorBars], { type: 'rule', ...STROKE }, { x, y, x2, y2 }],
    [runsOf('vertical').flat(), { type: 'rule', ...STROKE }, { x }],
    // A line through one point would not show.
    [[...points, ...lines.filter((run) => run.length === 1).flat()], DOT, { x, y }],
  ];
  return layers
    .filter(([values]) => values.length > 0)
    .map(([values, mark, encoding]) => ({ data: { values }, mark: { clip: mark !== DOT, ...mark }, encoding }));
}
