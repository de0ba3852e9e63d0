import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { LABEL_SIZE, NAME_LINE, namesOn, position } from './axes.js';
import { INK, type Plot } from './figure.js';
import { widthOf } from './lettering.js';
import { markLayers } from './marks.js';
import { mastheadLayers } from './masthead.js';

/** A figure is drawn little wider than a phone, so that its letters stay legible there. On a slide they are large. */
const WIDTH = 420;
const HEIGHT = 220;
const ROOM_FOR_NUMBERS = 62;

const CONFIG = {
  font: 'Helvetica, Arial, sans-serif',
  aria: false,
  view: { stroke: null },
  axis: {
    labelFontSize: LABEL_SIZE,
    labelColor: INK,
    labelLimit: 0,
    labelFlush: false,
    labelSeparation: 6,
    titleFontSize: LABEL_SIZE,
    titleFontWeight: 'normal',
    titleColor: INK,
    titlePadding: 7,
    gridColor: '#ebebeb',
    domainColor: '#666',
    tickColor: '#666',
  },
};

// Vega measures text on a canvas if one is installed, and otherwise guesses wide. Our own measure is the same anywhere.
const { textMetrics } = vega as unknown as {
  textMetrics: { width(item: { fontSize: number }, text: unknown): number };
};
textMetrics.width = ({ fontSize }, text) => widthOf(String(text), fontSize);

function specOf(plot: Plot): object {
  const [xNames, yNames] = [namesOn(plot.x), namesOn(plot.y)];
  const left = Math.ceil(Math.max(ROOM_FOR_NUMBERS, ...yNames.flat().map((name) => widthOf(name, LABEL_SIZE) + 10)));
  const rowHeight = 4 + NAME_LINE * Math.max(...yNames.map((lines) => lines.length));
  const [width, height] = [WIDTH - left - 12, plot.y.labels ? Math.max(110, rowHeight * yNames.length) : HEIGHT];
  return {
    width,
    height,
    padding: 10,
    background: 'white',
    config: CONFIG,
    params: Object.entries({ xNames, yNames }).map(([name, value]) => ({ name, value })),
    layer: [
      ...markLayers(plot.series, position(plot, 'x', width), position(plot, 'y', height)),
      ...mastheadLayers(plot, left, WIDTH),
    ],
  };
}

/** A plot as an SVG that needs no script, style sheet or font file. */
export async function draw(plot: Plot): Promise<string> {
  const view = new vega.View(vega.parse(compile(specOf(plot) as TopLevelSpec).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  // A tenth of a pixel is as fine as a shape needs, and halves its size.
  return svg.replace(/<path [^>]*>/g, (path) =>
    path.replace(/ (?:d|transform)="[^"]*"/g, (shape) =>
      shape.replace(/\d+\.\d{2,}(?:e-\d+)?/g, (number) => String(Math.round(10 * Number(number)) / 10)),
    ),
  );
}
