/** Okabe and Ito's (2008) colours, which stay distinct under every common colour blindness. Yellow is too pale for lines. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'] as const;
export const [BLUE, RED] = COLOURS;
export const INK = '#1a1a1a';
export const GREY = '#8c8c8c';

/** A discrete state with more values than this is drawn by its index. */
export const MOST_LABELS = 16;

const DASHES = [[], [7, 3], [3, 2], [9, 3, 2, 3], [4, 4], [12, 4]];
const SHAPES = ['circle', 'square', 'diamond', 'triangle-up', 'cross', 'triangle-down'];

export interface Axis {
  /** With its unit. */
  readonly title: string;
  readonly log?: boolean;
  /** The scale is linear within this distance of zero, and logarithmic beyond. */
  readonly linearWithin?: number;
  /** The names of the values 0, 1, 2 and so on. On the vertical axis they run downwards. */
  readonly labels?: readonly string[];
  /** Ticks stand at whole numbers only. */
  readonly whole?: boolean;
  /** The default holds all the data. What lies outside is cut off. */
  readonly domain?: readonly [number, number];
}

/** A null breaks a line. */
export interface Point {
  readonly x?: number | null;
  readonly y?: number | null;
  readonly x2?: number | null;
  readonly y2?: number | null;
  /** Of `y`. Two of them are drawn to each side. */
  readonly se?: number | null;
}

export interface Style {
  readonly colour: string;
  readonly dash?: readonly number[];
  readonly shape?: string;
  readonly opacity?: number;
  readonly thickness?: number;
}

export interface Series extends Style {
  /** Series of one name share an entry in the legend. */
  readonly name: string;
  /**
   * A `band` lies between y and y2, and `bars` of height y run from x to x2. `tiles` and `segments` run from (x, y) to
   * (x2, y2). `stripes` from x to x2, and a `vertical` rule at x, have the plot's whole height.
   */
  readonly mark: 'line' | 'points' | 'band' | 'bars' | 'tiles' | 'stripes' | 'segments' | 'vertical';
  readonly points: readonly Point[];
  /** It has no entry in the legend. */
  readonly unlisted?: boolean;
}

/** A heading, then rows. */
export type Rows = readonly (readonly (string | number | null | undefined)[])[];

export interface Plot {
  readonly title: string;
  readonly caption: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** What is saved as CSV. The default is the points of the series. */
  readonly data?: Rows;
}

/** A figure that cannot be drawn. */
export interface Gap {
  readonly title: string;
  readonly reason: string;
}

export type Figure = Plot | Gap;

export interface Section {
  readonly title: string;
  readonly figures: readonly Figure[];
}

/** The style of a figure's nth series. It differs from the others in black and white too. */
export function styleOf(index: number): Style {
  const turn = (index + Math.floor(index / COLOURS.length)) % DASHES.length;
  return { colour: COLOURS[index % COLOURS.length], dash: DASHES[turn], shape: SHAPES[turn] };
}

export function isDrawn({ x, y }: Point): boolean {
  return [x, y].every((value) => value === undefined || Number.isFinite(value));
}

/** The plot without its empty series, or the reason if that leaves none. */
export function plotOrGap(plot: Plot, reason: string): Figure {
  const series = plot.series.filter(({ points }) => points.some(isDrawn));
  return series.length > 0 ? { ...plot, series } : { title: plot.title, reason };
}

/** Entries in runs of nearly equal length, none longer than `most`. */
export function batches<T>(entries: readonly T[], most: number): T[][] {
  const count = Math.ceil(entries.length / most);
  const start = (batch: number): number => Math.ceil((batch * entries.length) / count);
  return Array.from({ length: count }, (_, batch) => entries.slice(start(batch), start(batch + 1)));
}

/** At most so many entries, evenly spread, with the first and the last among them. */
export function thinned<T>(entries: readonly T[], most: number): readonly T[] {
  if (entries.length <= most) return entries;
  return Array.from({ length: most }, (_, i) => entries[Math.round((i * (entries.length - 1)) / (most - 1))]);
}
