import type { Table } from '../format/page.js';
import { isDrawn, type Plot, type Rows } from './figure.js';
import { plain } from './lettering.js';

const DIGITS = 8;
/** From α to ω, in the order of Unicode. pdfLaTeX reads none of them as text. Omicron has no command. */
const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega'
    .split(' ')
    .map((name, i) => [String.fromCharCode(0x3b1 + i), name === '-' ? 'o' : `$\\${name}$`]);
const LATEX: Readonly<Record<string, string>> = {
  ...Object.fromEntries(GREEK),
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After \\ or a rule, a bare [ or * would be read as its argument.
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '±': '$\\pm$',
  '²': '$^2$',
  '−': '$-$',
  '≤': '$\\le$',
  '≥': '$\\ge$',
  '·': '$\\cdot$',
  '×': '$\\times$',
  '′': "$'$",
  '≈': '$\\approx$',
  '∞': '$\\infty$',
  Δ: '$\\Delta$',
};

function csvCell(cell: Rows[number][number]): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(Number(cell?.toPrecision(DIGITS))) : '';
  // A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first.
  const text = plain(cell).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function pointRows({ x, y, series }: Plot): Rows {
  const named = (value: number | null | undefined, labels?: readonly string[]): Rows[number][number] =>
    labels?.[value ?? -1] ?? value;
  const rows = series.flatMap(({ name, points }) =>
    points
      .filter(isDrawn)
      .map((point) => [name, named(point.x, x.labels), point.x2, named(point.y, y.labels), point.y2, point.se]),
  );
  const [across, up] = [x.title || 'name', y.title || 'name'];
  const head = ['series', across, `${across}: to`, up, `${up}: to`, 'standard error'];
  const isUsed = head.map((_, column) => rows.some((row) => (row[column] ?? undefined) !== undefined));
  return [head, ...rows].map((row) => row.filter((_, column) => isUsed[column]));
}

/** A figure's data, in the units of its axes. */
export function toCsv(plot: Plot): string {
  return (plot.data ?? pointRows(plot)).map((row) => `${row.map(csvCell).join(',')}\n`).join('');
}

function latexCell(text: string): string {
  return plain(text)
    .replace(/./gu, (letter) => LATEX[letter] ?? letter.replace(/[&%$#_{}]/, '\\$&'))
    .replace(/(?<=^| )-(?=\d)/g, () => '$-$');
}

/** A tabular with the rules of the booktabs package. */
export function toLatex({ head, rows, prose }: Table): string {
  const line = (row: readonly string[]): string => `${row.map(latexCell).join(' & ')} \\\\`;
  const columns = `l${(prose ? 'l' : 'r').repeat(head.length - 1)}`;
  const body = ['\\toprule', line(head), '\\midrule', ...rows.map(line), '\\bottomrule'];
  return ['% Needs \\usepackage{booktabs}', `\\begin{tabular}{${columns}}`, ...body, '\\end{tabular}', ''].join('\n');
}

export function toMarkdown({ head, rows, prose }: Table): string {
  const cell = (text: string): string => plain(text).replace(/[\\`*_[\]<>|&$~]/g, '\\$&');
  const rule = head.map((_, column) => (column === 0 || prose ? ':--' : '--:'));
  return [head.map(cell), rule, ...rows.map((row) => row.map(cell))].map((row) => `| ${row.join(' | ')} |\n`).join('');
}
