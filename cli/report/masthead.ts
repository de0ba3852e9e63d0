import { LABEL_SIZE } from './axes.js';
import { INK, type Plot, type Series } from './figure.js';
import { fitted, widthOf, wrapped } from './lettering.js';
import { DOT, FILL, own, STROKE, styleFields } from './marks.js';

const TITLE_SIZE = 15;
/** Bold letters are this much wider. */
const BOLD = 1.13;
const LINE = 19;
const KEY = 22;
const GAP = 14;

interface Entry {
  readonly series: Series;
  readonly text: string;
  readonly x: number;
  readonly row: number;
}

function legendEntries({ series }: Plot, width: number): Entry[] {
  const listed = series.filter((one) => !one.unlisted);
  // One curve needs no key.
  if (series.length === 1 && series[0].mark !== 'tiles') return [];
  let [x, row] = [0, 0];
  return listed
    .filter((one, i) => listed.findIndex(({ name }) => name === one.name) === i)
    .map((one) => {
      const text = fitted(one.name, LABEL_SIZE, width - KEY - 5);
      const length = KEY + 5 + widthOf(text, LABEL_SIZE);
      if (x > 0 && x + length > width) [x, row] = [0, row + 1];
      const entry = { series: one, text, x, row };
      x += length + GAP;
      return entry;
    });
}

/**
 * The layers of the title and the legend, which stand above the plot from `left` pixels before it. Vega's own legend
 * neither wraps to a width nor shows lines, areas and points side by side.
 */
export function mastheadLayers(plot: Plot, left: number, width: number): object[] {
  const entries = legendEntries(plot, width);
  const rows = (entries.at(-1)?.row ?? -1) + 1;
  const heightOf = (row: number): number => (row - rows) * LINE;
  const keys = (...marks: Series['mark'][]): object[] =>
    entries
      .filter(({ series }) => marks.includes(series.mark))
      .map(({ series, x, row }) => {
        const style = styleFields(series);
        return { ...style, thickness: Math.min(style.thickness, 4), x: x - left, y: heightOf(row) };
      });
  const title = wrapped(plot.title, BOLD * TITLE_SIZE, width);
  const words = { type: 'text', text: own('text'), align: 'left', baseline: 'middle', fill: INK };
  const layers: [object[], object][] = [
    [
      title.map((text, i) => ({ text, x: -left, y: heightOf(i - title.length) - 4 })),
      { ...words, fontSize: TITLE_SIZE, fontWeight: 'bold' },
    ],
    [
      entries.map(({ text, x, row }) => ({ text, x: x - left + KEY + 5, y: heightOf(row) })),
      { ...words, fontSize: LABEL_SIZE },
    ],
    [
      keys('band', 'bars', 'tiles', 'stripes'),
      { type: 'rect', ...FILL, x2: own(`x + ${KEY}`), y: own('y - 6'), y2: own('y + 6') },
    ],
    [keys('line', 'bars', 'segments', 'vertical'), { type: 'rule', ...STROKE, x2: own(`x + ${KEY}`), y2: own('y') }],
    [keys('points'), { ...DOT, x: own(`x + ${KEY / 2}`) }],
  ];
  return layers
    .filter(([values]) => values.length > 0)
    .map(([values, mark]) => {
      const { x, y, x2, y2, ...rest } = { x: own('x'), y: own('y'), ...mark } as Record<string, unknown>;
      const places = Object.entries({ x, y, x2, y2 }).filter(([, value]) => value !== undefined);
      const encoding = Object.fromEntries(places.map(([channel, value]) => [channel, { value }]));
      return { data: { values }, mark: rest, encoding };
    });
}
