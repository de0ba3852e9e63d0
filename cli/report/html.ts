import { setImmediate as turn } from 'node:timers/promises';
import { VERSION } from '../../src/version.generated.js';
import { formatCount } from '../format/digits.js';
import type { Page, Table } from '../format/page.js';
import { draw } from './draw.js';
import { toCsv, toLatex, toMarkdown } from './exports.js';
import type { Gap, Plot, Section } from './figure.js';
import { documentOf, escaped } from './shell.js';
import { capitalised } from './units.js';

/** The bytes that each part may take. With the frame they come to less than 3 MB. */
const ROOM = { figures: 2_100_000, tables: 500_000, scenario: 200_000, notes: 40_000 };
const MOST_ROWS = 400;
const LONGEST_TEXT = 2000;
const TYPES = { svg: 'image/svg+xml', csv: 'text/csv', tex: 'text/x-tex', md: 'text/markdown', yaml: 'text/yaml' };

export interface Report {
  readonly page: Page;
  readonly warnings: readonly string[];
  readonly sections: readonly Section[];
  readonly command: string;
  /** As YAML. */
  readonly scenario?: string;
}

/** Admits pieces of the file while there is room for them. */
function allowance(bytes: number): (html: string) => boolean {
  let left = bytes;
  return (html) => {
    const size = Buffer.byteLength(html);
    if (size > left) return false;
    left -= size;
    return true;
  };
}

function brief(text: string): string {
  return escaped(text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);
}

function paragraphs(texts: readonly string[], kind = 'note'): string {
  const shown = texts.map((text) => `<p class="${kind}">${brief(text)}</p>`).filter(allowance(ROOM.notes));
  const more = texts.length - shown.length;
  return [...shown, ...(more > 0 ? [`<p class="${kind}">And ${more} more.</p>`] : [])].join('\n');
}

function slug(title: string): string {
  const words = title.toLowerCase().match(/[a-z0-9]+/g) ?? ['untitled'];
  return words.join('-').slice(0, 80);
}

function button(label: string, title: string, ending: keyof typeof TYPES, text?: string): string {
  const content = text === undefined ? '' : ` data-text="${escaped(text)}"`;
  return `<button data-file="${slug(title)}.${ending}" data-type="${TYPES[ending]}"${content}>Save ${label}</button>`;
}

async function figureHtml(plot: Plot): Promise<string> {
  const { title, caption } = plot;
  const buttons = button('SVG', title, 'svg') + button('CSV', title, 'csv', toCsv(plot));
  return `<figure><div role="img" aria-label="${brief(title)}">${await draw(plot)}</div>
<figcaption>${brief(caption)}<div class="save">${buttons}</div></figcaption></figure>`;
}

/** Figures that are missing for one reason share a sentence. */
function gapsHtml(gaps: readonly Gap[]): string {
  const sentences = [...new Set(gaps.map(({ reason }) => reason))].map((reason) => {
    const titles = gaps.filter((gap) => gap.reason === reason).map(({ title }) => `“${title}”`);
    return `Not drawn: ${titles.join(', ')}. ${capitalised(reason).replace(/\.?$/, '.')}`;
  });
  return paragraphs(sentences, 'gap');
}

async function sectionHtml(
  { figures }: Section,
  admits: (html: string) => boolean,
  signal?: AbortSignal,
): Promise<string> {
  const [drawn, gaps]: [string[], Gap[]] = [[], []];
  for (const figure of figures) {
    await turn();
    signal?.throwIfAborted();
    if ('reason' in figure) gaps.push(figure);
    else {
      const html = await figureHtml(figure);
      if (admits(html)) drawn.push(html);
      else gaps.push({ title: figure.title, reason: 'a report stays under 3 MB, and this one is full' });
    }
  }
  return `<div class="figures">${drawn.join('\n')}</div>${gapsHtml(gaps)}`;
}

function tableHtml(whole: Table, admits: (html: string) => boolean): string {
  // Rows that all open with a bullet are a list.
  if (whole.rows.every(([mark]) => mark === '·')) {
    const list = `<div class="list"><h3>${brief(whole.head[0])}</h3>${paragraphs(whole.rows.map((row) => row.join(' ')))}</div>`;
    return admits(list) ? list : '';
  }
  const table = {
    ...whole,
    head: whole.rows[0].map((_, i) => whole.head[i] ?? ''),
    rows: whole.rows.slice(0, MOST_ROWS),
  };
  const { head, rows, prose } = table;
  const [title] = head;
  const cells = (texts: readonly string[], tag: string): string =>
    texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join('');
  const body = rows.map(([name, ...rest]) => `<tr>${cells([name], 'th')}${cells(rest, 'td')}</tr>`).join('\n');
  const buttons = button('LaTeX', title, 'tex', toLatex(table)) + button('Markdown', title, 'md', toMarkdown(table));
  const cut = `These are the first ${MOST_ROWS} of ${formatCount(whole.rows.length, 'row')}. --json has them all.`;
  const html = `<div class="table"><div class="scroll" tabindex="0"><table${prose ? ' class="prose"' : ''}>
<thead><tr>${cells(head, 'th')}</tr></thead><tbody>${body}</tbody></table></div>
${paragraphs(rows.length < whole.rows.length ? [cut] : [])}<div class="save">${buttons}</div></div>`;
  return admits(html) ? html : paragraphs([`There is no room for the table “${title}”. --json has its numbers.`]);
}

function sourceHtml({ command, scenario }: Report): string {
  const made = `<p>With disaster-mc ${VERSION}, this command makes the report again:</p><pre>${escaped(command)}</pre>`;
  if (scenario === undefined) return made;
  const whole = `<p>The scenario, with every flag applied and every default filled in:</p><pre>${escaped(scenario)}</pre>
<div class="save">${button('scenario', 'scenario', 'yaml', scenario)}</div>`;
  const tooLong = 'The scenario is too long to stand here. The same command with --json prints it.';
  return made + (allowance(ROOM.scenario)(whole) ? whole : paragraphs([tooLong]));
}

export async function reportHtml(report: Report, signal?: AbortSignal): Promise<string> {
  const { page, warnings, sections } = report;
  const [, title, run] = /^(.*?)(?: · ([^·]*))?$/s.exec(page.headings[0]) as string[];
  const subtitles = [...(run ? [capitalised(run)] : []), ...page.headings.slice(1)];
  const [admitsFigure, admitsTable] = [allowance(ROOM.figures), allowance(ROOM.tables)];
  const tables = page.tables.filter(({ rows }) => rows.length > 0).map((table) => tableHtml(table, admitsTable));
  const parts: [name: string, html: string][] = [];
  for (const section of sections.filter(({ figures }) => figures.length > 0)) {
    parts.push([section.title, await sectionHtml(section, admitsFigure, signal)]);
  }
  parts.push(['Tables', `<div class="tables">${tables.join('\n')}</div>\n${paragraphs(page.notes)}`]);
  parts.push(['How it was made', sourceHtml(report)]);
  const links = parts.map(([name], i) => `<a href="#part-${i}">${brief(name)}</a>`).join('');
  const body = [
    `<header><h1>${brief(title)}</h1>${paragraphs(subtitles)}<nav>${links}</nav></header>`,
    paragraphs(
      warnings.map((warning) => `Warning: ${warning}`),
      'warning',
    ),
    ...parts.map(([name, html], i) => `<section id="part-${i}"><h2>${brief(name)}</h2>\n${html}</section>`),
  ];
  return documentOf(title.slice(0, LONGEST_TEXT), body.join('\n'));
}
