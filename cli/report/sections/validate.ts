import type { Check } from '../../../validate/check.js';
import type { PapersOutput } from '../../../validate/papers/papers.js';
import type { RandomOutput } from '../../../validate/random/random.js';
import type { ValidateOutput } from '../../../validate/validate.js';
import { labelOf } from '../../format/labels.js';
import {
  type Axis,
  BLUE,
  batches,
  COLOURS,
  type Figure,
  GREY,
  type Point,
  RED,
  type Rows,
  type Section,
  type Series,
} from '../figure.js';
import { short } from '../units.js';

const MOST_ROWS = 20;
const VERDICTS = [
  { name: 'passed', colour: BLUE, shape: 'circle' },
  { name: 'inconclusive', colour: GREY, shape: 'diamond' },
  { name: 'failed', colour: RED, shape: 'cross' },
] as const;

/** A bar for each row, divided by verdict. */
function verdictFigure(rows: readonly (readonly [name: string, counts: Readonly<Record<string, number>>])[]): Figure {
  const verdicts = [...new Set(rows.flatMap(([, counts]) => Object.keys(counts).filter((name) => counts[name] > 0)))];
  const spare = COLOURS.slice(2);
  const series = verdicts.map((verdict, i): Series => {
    const points = rows.map(([, counts], row) => {
      const x = verdicts.slice(0, i).reduce((before, earlier) => before + (counts[earlier] ?? 0), 0);
      return { x, x2: x + (counts[verdict] ?? 0), y: row - 0.35, y2: row + 0.35 };
    });
    const usual = VERDICTS.find(({ name }) => name === (verdict === 'matches' ? 'passed' : verdict));
    const colour = usual?.colour ?? spare.shift() ?? GREY;
    return { name: verdict, colour, mark: 'tiles', points: points.filter(({ x, x2 }) => x2 > x) };
  });
  if (series.length === 0) return { title: 'Verdicts', reason: 'no check was made' };
  return {
    title: 'Verdicts',
    caption: 'The number of checks with each verdict.',
    x: { title: 'Checks (number)', whole: true },
    y: { title: '', labels: rows.map(([name]) => name) },
    series,
    data: [
      ['checks', ...verdicts],
      ...rows.map(([name, counts]) => [name, ...verdicts.map((one) => counts[one] ?? 0)]),
    ],
  };
}

function tallied<T extends { verdict: string }>(checks: readonly T[], rowOf: (check: T) => string): Figure {
  const rows = new Map<string, Record<string, number>>();
  for (const check of checks) {
    const counts = rows.get(rowOf(check)) ?? {};
    rows.set(rowOf(check), { ...counts, [check.verdict]: (counts[check.verdict] ?? 0) + 1 });
  }
  return verdictFigure([...rows]);
}

function zAxis(checks: readonly Check[], band: number): Axis {
  const reach = 1.15 * Math.max(band, ...checks.map(({ z = 0 }) => Math.abs(z)));
  return { title: 'z (standard errors)', domain: [-reach, reach], linearWithin: 5 };
}

function zSeries(checks: readonly Check[], band: Series, place: (z: number, index: number) => Point): Series[] {
  const byVerdict = VERDICTS.map((style): Series => {
    const points = checks.flatMap(({ verdict, z = 0 }, i) => (verdict === style.name ? place(z, i) : []));
    return { ...style, opacity: 0.85, mark: 'points', points };
  });
  return [band, ...byVerdict.filter(({ points }) => points.length > 0)];
}

function zRows(checks: readonly Check[]): Rows {
  const columns = ['group', 'name', 'value', 'closedForm', 'se', 'z', 'verdict'] as const;
  return [columns, ...checks.map((check) => columns.map((column) => check[column]))];
}

function zSections({ checks: all, band, falseAlarmRate }: ValidateOutput): Section[] {
  const checks = all.filter(({ z }) => z !== undefined);
  const title = 'Every z-score against its band';
  const verdicts = tallied(all, ({ group }) => group);
  if (checks.length === 0) {
    return [{ title: 'All checks', figures: [verdicts, { title, reason: 'no check has a standard error' }] }];
  }
  const shade = (point: Point): Series => ({
    name: `band: ±${band.toFixed(1)}`,
    colour: '#dcebf5',
    opacity: 0.7,
    mark: 'tiles',
    points: [point],
  });
  const overview = {
    title,
    caption: `A correct simulator leaves the band, in any check of a run, with a chance of ${short(100 * falseAlarmRate)}% at most. A check may pass outside it by its allowance for rounding.`,
    x: { title: 'Check (in the order of the run)', whole: true },
    y: zAxis(checks, band),
    series: zSeries(checks, shade({ x: 0, x2: checks.length + 1, y: -band, y2: band }), (y, i) => ({ x: i + 1, y })),
    data: zRows(checks),
  };
  const byGroup = [...new Set(checks.map(({ group }) => group))].flatMap((group) =>
    batches(
      checks.filter((check) => check.group === group),
      MOST_ROWS,
    ).map((some, i, parts) => ({
      title: `z-scores: ${group}${parts.length > 1 ? ` (${i + 1} of ${parts.length})` : ''}`,
      caption: 'The simulated value less what it should be, in standard errors.',
      x: zAxis(some, band),
      y: { title: '', labels: some.map(({ name }) => (name.includes(' ') ? name : labelOf(name))) },
      series: zSeries(some, shade({ x: -band, x2: band, y: -0.6, y2: some.length - 0.4 }), (x, y) => ({ x, y })),
      data: zRows(some),
    })),
  );
  return [
    { title: 'All checks', figures: [overview, verdicts] },
    { title: 'Check by check', figures: byGroup },
  ];
}

export function sections(output: ValidateOutput | RandomOutput | PapersOutput): Section[] {
  if ('band' in output) return zSections(output);
  const figure =
    'pairs' in output
      ? verdictFigure(output.pairs.map(({ economy, sdf, counts }) => [`${economy} with ${sdf}`, counts]))
      : tallied(output.checks, ({ paper }) => paper);
  return [{ title: 'All checks', figures: [figure] }];
}
