import type { Axis, Boundary, Column, StressOutput, StressRow, Tally } from '../../validate/stress/output.js';
import { formatCount, formatShare, formatValue } from './digits.js';
import { stateWords, titleOf } from './headings.js';
import { Footnotes, type Page, type Table, withoutEmptyColumns } from './page.js';

/** A grid's contour is listed at about this many values of its first axis. */
const CONTOUR_LINES = 11;
const MISSING_WORDS = {
  parameters: 'inadmissible values',
  model: 'no exact value',
  approximation: 'no approximate value',
};

function brief(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

function isOf({ approximation, quantity }: Column): (other: Column) => boolean {
  return (other) => other.approximation === approximation && other.quantity === quantity;
}

/** As in `-4.6%` or `+0.31% ± 0.02`. An error of rounding is 0. */
function errorWords({ relativeError, se }: StressRow): string {
  if (relativeError === null) return '';
  const size = 100 * Math.abs(relativeError);
  if (size < 1e-7) return '0%';
  const sign = relativeError < 0 ? '-' : '+';
  if (size >= 1e5) return `${sign}${size.toExponential(0)}%`;
  const decimals = se ? Math.min(4, Math.max(0, -Math.floor(Math.log10(100 * se)))) : size < 1 ? 3 : size < 100 ? 1 : 0;
  return `${sign}${size.toFixed(decimals)}%${se ? ` ± ${(100 * se).toFixed(decimals)}` : ''}`;
}

/** The stretches of one line on which a column holds, from its boundaries in rising order. */
function stretchWords(boundaries: readonly Boundary[], holdsAtFirst: boolean, { name, whole }: Axis): string {
  if (boundaries.length === 0) return holdsAtFirst ? 'all' : 'none';
  const end = ({ parameters, cause }: Boundary): string =>
    brief(parameters[name], whole ? 5 : 3) + (cause === 'tolerance' ? '' : '*');
  const stretches = boundaries.flatMap((boundary, i) => {
    if (boundary.within === 'above') return i === boundaries.length - 1 ? [`≥ ${end(boundary)}`] : [];
    return [i === 0 ? `≤ ${end(boundary)}` : `${end(boundaries[i - 1])}…${end(boundary)}`];
  });
  return stretches.length > 2 ? `${stretches[0]}, and ${stretches.length - 1} more` : stretches.join(', ');
}

/** Where along one axis a column is within the tolerance. */
function holdsWords(
  output: StressOutput,
  tally: Tally,
  axis: Axis,
  line: (point: Boundary | StressRow) => boolean,
): string {
  const { rows, boundaries, tolerance } = output;
  const isMine = isOf(tally);
  const holding = rows.filter(
    (row) => isMine(row) && line(row) && row.relativeError !== null && Math.abs(row.relativeError) <= tolerance,
  );
  const { labels, values, name } = axis;
  if (labels && holding.length > 0 && holding.length < values.length) {
    if (holding.length > 3) return `${holding.length} of ${values.length}`;
    return holding.map(({ parameters }) => labels[parameters[name]]).join(', ');
  }
  const mine = boundaries.filter((boundary) => isMine(boundary) && line(boundary));
  return stretchWords(mine, rows.length > 0 ? holding.length > 0 : tally.within > 0, axis);
}

function shareWords(count: number, points: number): string {
  return count === 0 ? 'none' : count === points ? 'all' : formatShare(count / points);
}

/** Where a column holds: on a grid the share of its points, and otherwise the stretches of each axis. */
function reachWords(output: StressOutput, tally: Tally): string {
  const { axes, crossed } = output;
  if (crossed) return shareWords(tally.within, tally.points);
  const words = axes.map((axis) => holdsWords(output, tally, axis, ({ parameters }) => axis.name in parameters));
  if (axes.length === 1 || (/^(all|none)$/.test(words[0]) && new Set(words).size === 1)) return words[0];
  return axes.flatMap(({ name }, i) => (words[i] === 'all' ? [] : [`${name} ${words[i]}`])).join('; ');
}

function errorTable(output: StressOutput, footnotes: Footnotes): Table {
  const { approximations, baseline, summaries, tolerance, axes } = output;
  const cellsOf = (row: StressRow): string[] => {
    const { quantity, relativeError, missing, reason } = row;
    const tally = summaries.find(isOf(row));
    const values = [row.approximate, row.exact].map((value) =>
      value === null || axes.length > 0 ? '' : formatValue(quantity, value, null, 4),
    );
    const mark = reason && footnotes.mark(missing ? `${MISSING_WORDS[missing]}: ${reason}` : reason);
    const verdict = relativeError === null ? '' : Math.abs(relativeError) <= tolerance ? 'yes' : 'no';
    const here = [...values, mark ? `none ${mark}` : errorWords(row), verdict];
    return [...here, tally?.worst ? errorWords(tally.worst) : '', tally ? reachWords(output, tally) : ''];
  };
  const rows = approximations.flatMap(({ name, quantities }) => {
    const cells = baseline.filter(({ approximation }) => approximation === name).map(cellsOf);
    // A method that is exact at these parameters, or has no value at all, takes one line.
    if (cells.every((each) => each.join() === cells[0].join())) return [[name, ...cells[0]]];
    return cells.map((each, i) => [`${name}: ${quantities[i]}`, ...each]);
  });
  const head = ['Approximation', 'value', 'exact', 'error here', 'ok', 'worst', 'holds at'];
  return withoutEmptyColumns({ head, rows });
}

/** For a grid with few columns: where each holds along the second axis, at some values of the first. */
function contourTables(output: StressOutput): Table[] {
  const { axes, crossed, summaries, rows } = output;
  if (!crossed || summaries.length > 3 || rows.length === 0) return [];
  const [slow, fast] = axes;
  const last = slow.values.length - 1;
  const picked = Array.from({ length: CONTOUR_LINES }, (_, i) => Math.round((i * last) / (CONTOUR_LINES - 1)));
  const lines = [...new Set(picked)].map((index) => {
    const value = slow.values[index];
    const isOnLine = ({ parameters }: Boundary | StressRow): boolean => parameters[slow.name] === value;
    const name = `${slow.name} = ${slow.labels?.[value] ?? brief(value)}`;
    return [name, ...summaries.map((tally) => holdsWords(output, tally, fast, isOnLine))];
  });
  const isOneQuantity = summaries.every(({ quantity }) => quantity === summaries[0].quantity);
  const names = summaries.map(({ approximation, quantity }) => approximation + (isOneQuantity ? '' : ` ${quantity}`));
  return [{ head: [`Holds in ${fast.name}`, ...names], rows: lines }];
}

/** How much of the sweep has no value, of each kind, with the reason at its first point. */
function gapNotes({ rows, summaries, axes }: StressOutput): string[] {
  const points = summaries[0]?.points ?? 0;
  const most = Math.max(0, ...summaries.map(({ missing }) => missing));
  if (rows.length === 0) return most > 0 ? [`Up to ${formatCount(most, 'point')} of a line above have no value.`] : [];
  return Object.entries(MISSING_WORDS).flatMap(([kind, words]) => {
    const gaps = rows.filter(
      ({ missing, parameters }) => missing === kind && axes.some(({ name }) => name in parameters),
    );
    if (gaps.length === 0) return [];
    const count = new Set(gaps.map(({ parameters }) => JSON.stringify(parameters))).size;
    const names = [...new Set(gaps.map(({ approximation }) => approximation))];
    const whose =
      gaps.length < count * summaries.length
        ? ` for ${names.length > 3 ? `${names.length} of the approximations` : names.join(', ')}`
        : '';
    const [{ parameters, reason }] = gaps;
    return [
      `At ${count} of ${formatCount(points, 'point')}, ${words}${whose}. At ${stateWords(parameters)}: ${reason}`,
    ];
  });
}

function axisWords({ name, values, labels }: Axis): string {
  return labels ? `every ${name}` : `${name} from ${brief(values[0])} to ${brief(values[values.length - 1])}`;
}

export function stressPage(output: StressOutput): Page {
  const { scenario, axes, crossed, at, tolerance, baseline, boundaries } = output;
  const footnotes = new Footnotes();
  const tables = [errorTable(output, footnotes), ...contourTables(output)];
  const { paths, years, seed } = scenario.simulation;
  const here = `Here is the scenario's own point${stateWords(at) && `, with ${stateWords(at)}`}.`;
  const swept = `Swept: ${axes.map(axisWords).join(crossed ? ' by ' : '; ')}.`;
  const isStarred = tables.some(({ rows }) => rows.some((row) => row.slice(1).some((cell) => cell.includes('*'))));
  const causes = [...new Set(boundaries.flatMap(({ cause }) => (cause === 'tolerance' ? [] : [MISSING_WORDS[cause]])))];
  return {
    headings: [
      `${titleOf(scenario)} · tolerance ${brief(100 * tolerance)}%`,
      axes.length > 0 ? `${here} ${swept}` : here,
    ],
    tables,
    notes: [
      ...footnotes.lines(),
      ...gapNotes(output),
      ...(isStarred ? [`* Still within the tolerance there, but beyond it: ${causes.join(', or ')}.`] : []),
      ...(baseline.some(({ se }) => se !== undefined)
        ? [`± is a standard error, from ${formatCount(paths, 'path')} of ${formatCount(years, 'year')}, seed ${seed}.`]
        : []),
      'An error is approximate/exact − 1. --json has the formulas and every point.',
    ],
  };
}
