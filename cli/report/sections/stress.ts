import type { StressOutput, StressRow, Axis as Swept } from '../../../validate/stress/output.js';
import { labelOf } from '../../format/labels.js';
import {
  type Axis,
  BLUE,
  batches,
  type Figure,
  GREY,
  type Point,
  plotOrGap,
  RED,
  type Section,
  type Series,
  styleOf,
  thinned,
} from '../figure.js';
import { short } from '../units.js';
import { heatMap } from './heat-map.js';
import { errorRows, groupedBy, type Placed, placed } from './sweep.js';

const MOST_POINTS = 120;
const MOST_CURVES = 5;
const MOST_ROWS = 9;
/** Shared among the heat maps of a report, which then fit in its 3 MB. */
const MOST_CELLS = 24_000;

function errorAxis(tolerance: number): Axis {
  return { title: 'Relative error (%)', linearWithin: 100 * tolerance };
}

function errorPoint({ relativeError, se }: StressRow): Point {
  return { y: relativeError === null ? null : 100 * relativeError, se: se && 100 * se };
}

function toleranceBand(tolerance: number, place: (low: number, high: number) => Point): Series {
  const points = [place(-100 * tolerance, 100 * tolerance)];
  return { name: `within ${short(100 * tolerance)}%`, colour: '#cfe9df', opacity: 0.7, mark: 'tiles', points };
}

function baselineFigures({ baseline, tolerance }: StressOutput): Figure[] {
  const title = "Errors at the scenario's own point";
  const found = baseline.filter(({ relativeError }) => relativeError !== null);
  if (found.length === 0) return [{ title, reason: baseline[0]?.reason ?? 'no approximation applies here' }];
  return batches(found, MOST_ROWS).map((rows, i, parts) => {
    const points = rows.map((row, y) => ({ x: errorPoint(row).y as number, y }));
    const holds = ({ x }: { x: number }): boolean => Math.abs(x) <= 100 * tolerance;
    const series: Series[] = [
      toleranceBand(tolerance, (x, x2) => ({ x, x2, y: -0.6, y2: rows.length - 0.4 })),
      { name: 'inside', colour: BLUE, mark: 'points', points: points.filter(holds) },
      { name: 'outside', colour: RED, shape: 'diamond', mark: 'points', points: points.filter((one) => !holds(one)) },
    ];
    return {
      title: parts.length > 1 ? `${title} (${i + 1} of ${parts.length})` : title,
      caption: 'The approximate value over the exact one, less 1.',
      x: errorAxis(tolerance),
      y: { title: '', labels: rows.map(({ approximation, quantity }) => `${approximation}: ${labelOf(quantity)}`) },
      series: series.filter((one) => one.points.length > 0),
      data: errorRows([], rows),
    };
  });
}

/** Where the exact value passes through zero, a relative error has a pole, which a line must not bridge. */
function isPole(rows: readonly StressRow[], index: number): boolean {
  return (rows[index - 1]?.exact ?? 0) * (rows[index].exact ?? 0) < 0;
}

function curveFigure(
  title: string,
  curves: readonly (readonly StressRow[])[],
  along: Placed,
  output: StressOutput,
): Figure {
  const { name, own, labels } = along.swept;
  const xOf = (row: StressRow): number => along.of(row.parameters[name]);
  const series = curves.map((rows, i): Series => {
    const points = rows.flatMap((row, k) => [
      ...(isPole(rows, k) ? [{ y: null }] : []),
      { x: xOf(row), ...errorPoint(row) },
    ]);
    const isDotted = labels !== undefined || rows.some(({ se }) => se !== undefined);
    return { name: labelOf(rows[0].quantity), ...styleOf(i), mark: isDotted ? 'points' : 'line', points };
  });
  const reason = curves.flat().find((row) => row.reason)?.reason;
  const { formula, against } = output.approximations.find((one) => one.name === curves[0][0].approximation) ?? {};
  const hasPole = !labels && curves.some((rows) => rows.some((_, k) => isPole(rows, k)));
  const caption = [
    `Against ${against}: ${formula}.`,
    ...(hasPole ? ['A curve breaks where the exact value passes through zero.'] : []),
    ...(reason ? [`At the first point with no value: ${reason.replace(/\.$/, '')}.`] : []),
  ].join(' ');
  const data = errorRows([name], curves.flat());
  const figure = plotOrGap(
    { title, caption, x: along.axis, y: errorAxis(output.tolerance), series, data },
    reason ?? '',
  );
  if ('reason' in figure) return figure;

  const edges = along.edges(curves[0].map((row) => row.parameters[name]));
  const [first, last] = labels
    ? [edges[0], edges[edges.length - 1]]
    : [curves[0][0], curves[0][curves[0].length - 1]].map(xOf);
  const isUnsolved = (i: number): boolean =>
    curves.every((rows) => ['model', 'parameters'].includes(rows[i]?.missing ?? ''));
  const stripes = curves[0].flatMap((_, i) =>
    isUnsolved(i) ? { x: Math.max(edges[i], first), x2: Math.min(edges[i + 1], last) } : [],
  );
  const isInside = own !== null && !labels && along.of(own) >= first && along.of(own) <= last;
  const frame: Series[] = [
    toleranceBand(output.tolerance, (y, y2) => ({ x: first, x2: last, y, y2 })),
    { name: 'no solution', colour: '#d0d0d0', mark: 'stripes', points: stripes },
    {
      name: 'the scenario',
      colour: GREY,
      thickness: 1,
      mark: 'vertical',
      points: isInside ? [{ x: along.of(own) }] : [],
    },
  ];
  return { ...figure, series: [...figure.series, ...frame.filter(({ points }) => points.length > 0)] };
}

function curveFigures(swept: Swept, output: StressOutput): Figure[] {
  const rows = output.rows.filter(({ parameters }) => Object.hasOwn(parameters, swept.name));
  return groupedBy(rows, 'approximation').flatMap((ofOne) => {
    const curves = groupedBy(ofOne, 'quantity').map((curve) => thinned(curve, MOST_POINTS));
    return batches(curves, MOST_CURVES).map((some, i, parts) => {
      const title = `${ofOne[0].approximation}${parts.length > 1 ? ` (${i + 1} of ${parts.length})` : ''}`;
      return curveFigure(`Error of ${title}`, some, placed(swept), output);
    });
  });
}

function heatMaps(output: StressOutput): Figure[] {
  const columns = groupedBy(output.rows, 'approximation').flatMap((rows) => groupedBy(rows, 'quantity'));
  const side = Math.min(60, Math.max(10, Math.floor(Math.sqrt(MOST_CELLS / columns.length))));
  return columns.map((rows) => heatMap(rows, output, side));
}

export function sections(output: StressOutput): Section[] {
  const { axes, crossed, rows } = output;
  const baseline = { title: 'At these parameters', figures: baselineFigures(output) };
  const lacking = (reason: string): Section[] => [
    baseline,
    { title: 'Sweeps', figures: [{ title: 'Errors along a sweep', reason }] },
  ];
  if (axes.length === 0) return lacking('this economy has no state. Sweep a parameter with --vary');
  if (rows.length === 0) return lacking('the sweep has too many rows to hold. Take fewer points, or draw from --out');
  if (crossed) return [{ title: 'Heat maps', figures: heatMaps(output) }, baseline];
  return [...axes.map((swept) => ({ title: `Against ${swept.name}`, figures: curveFigures(swept, output) })), baseline];
}
