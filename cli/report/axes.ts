import type { Axis, Plot } from './figure.js';
import { plain, widthOf, wrapped } from './lettering.js';

export const LABEL_SIZE = 13;
export const NAME_LINE = 14;
const ROOM_FOR_NAMES = 180;
/** Vega centres only the first line of a name on its tick. */
const CENTRING = `(1 - length(yNames[datum.value])) * ${NAME_LINE / 2}`;
/** In pixels. */
const TICK_GAP = { x: 46, y: 22 };
/** Below this share of their size, values differ by rounding alone. */
const ROUNDING = 1e-9;
const NUMBER_LABEL =
  "format(datum.value, datum.value != 0 && (abs(datum.value) >= 1e6 || abs(datum.value) < 1e-4) ? '.3~e' : '.6~r')";

type Channel = 'x' | 'y';
type Ends = readonly [low: number, high: number];

function valuesOn({ series }: Plot, channel: Channel): number[] {
  const values = series.flatMap(({ points }) =>
    points.flatMap(({ x, y, x2, y2, se }) => {
      if (channel === 'x') return [x, x2];
      const errors = se && typeof y === 'number' ? [y - 2 * se, y + 2 * se] : [];
      return [y, y2, ...errors];
    }),
  );
  return values.filter((value): value is number => Number.isFinite(value));
}

/** The ends of an axis: those given, or else of the data. A constant gets some room around it. */
function domainOf(plot: Plot, channel: Channel): Ends {
  const { domain, labels, log } = plot[channel];
  if (labels) return [-0.6, labels.length - 0.4];
  if (!domain && channel === 'y' && plot.series.some(({ mark }) => mark === 'bars')) {
    return [0, 1.05 * Math.max(...valuesOn(plot, channel))];
  }
  const values = domain ?? valuesOn(plot, channel).filter((value) => !log || value > 0);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // An axis that all but reaches zero starts there.
  const isNearZero = !domain && !log && low > 0 && low < 0.03 * high;
  if (high - low > ROUNDING * Math.abs(high)) return [isNearZero ? 0 : low, high];
  const margin = Math.abs(high) / 10 || 1;
  return [low - margin, high + margin];
}

/** Round values from `least` to `most`: the powers of ten, then their fives, then their doubles. */
function roundValues(least: number, most: number): number[] {
  const [first, last] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const powers = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return [1, 5, 2].flatMap((step) => powers.map((power) => Number(`${step}e${power}`)));
}

/** Those of the candidates that fit on an uneven scale, with room for at most `room`. Earlier ones take precedence. */
function spaced(candidates: number[], [low, high]: Ends, place: (value: number) => number, room: number): number[] {
  const gap = (place(high) - place(low)) / room;
  const ticks: number[] = [];
  for (const value of candidates.filter((one) => one >= low && one <= high)) {
    if (ticks.every((tick) => Math.abs(place(tick) - place(value)) >= gap)) ticks.push(value);
  }
  return ticks.sort((a, b) => a - b);
}

function scaleAndTicks(axis: Axis, ends: Ends, room: number): { type: string; constant?: number; values?: number[] } {
  const { labels, log, linearWithin: constant } = axis;
  const [low, high] = ends;
  if (labels) return { type: 'linear', values: labels.map((_, i) => i) };
  if (log && high > 8 * low) return { type: 'log', values: spaced(roundValues(low, high), ends, Math.log, room) };
  if (!constant || Math.max(high, -low) < 15 * constant) return { type: 'linear' };
  const candidates = roundValues(constant, Math.max(high, -low)).flatMap((value) => [value, -value]);
  const place = (value: number): number => Math.sign(value) * Math.log1p(Math.abs(value) / constant);
  return { type: 'symlog', constant, values: spaced([0, ...candidates], ends, place, room) };
}

/** The names on an axis, in lines that fit. They reach Vega as a parameter's value, so none is read as an expression. */
export function namesOn({ labels = [] }: Axis): string[][] {
  return labels.map((label) => wrapped(label, LABEL_SIZE, ROOM_FOR_NAMES));
}

/** A title too long for one line has its unit on the second. */
function titleLines(title: string, room: number): string[] {
  if (widthOf(title, LABEL_SIZE) <= room) return [plain(title)];
  return title.split(/ (?=\([^(]*$)/).flatMap((part) => wrapped(part, LABEL_SIZE, room, 2));
}

/** The Vega-Lite encoding of a position, with its scale and an axis so many pixels long. */
export function position(plot: Plot, channel: Channel, length: number): object {
  const axis = plot[channel];
  const { title, labels, whole } = axis;
  const domain = domainOf(plot, channel);
  const { values, ...scale } = scaleAndTicks(axis, domain, length / TICK_GAP[channel]);
  const isEdgeToEdge = channel === 'x' && plot.series.some(({ mark }) => mark === 'line' || mark === 'band');
  const isGrounded = channel === 'y' && plot.series.some(({ mark }) => mark === 'bars');
  const padding = axis.domain || labels || isEdgeToEdge || isGrounded ? 0 : 8;
  const isUpright = channel === 'x' && namesOn(axis).join('  ').length * 0.6 * LABEL_SIZE > length;
  return {
    field: channel,
    type: 'quantitative',
    scale: { domain, nice: false, padding, reverse: channel === 'y' && labels !== undefined, ...scale },
    axis: {
      title: title === '' ? null : titleLines(scale.type === 'log' ? `${title}, log scale` : title, length + 10),
      labelExpr: labels ? `${channel}Names[datum.value]` : NUMBER_LABEL,
      labelOverlap: labels && channel === 'y' ? false : 'parity',
      ...(values ? { values, tickCount: 1000 } : { tickCount: 6 }),
      ...(labels && channel === 'y' && { labelOffset: { expr: CENTRING }, labelLineHeight: NAME_LINE }),
      ...(whole && { tickMinStep: 1 }),
      ...(isUpright && { labelAngle: -90, labelAlign: 'right', labelBaseline: 'middle', labelSeparation: 0 }),
    },
  };
}
