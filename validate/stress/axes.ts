import type { StateVariable } from '../../src/economies/economy.js';
import { InputError } from '../../src/errors.js';
import { notANumber } from '../../src/scenario/faults.js';
import { numbersIn, quoted, segments } from '../../src/scenario/fields.js';
import { takesNumber } from '../../src/scenario/free-parameters.js';
import { readNumber } from '../../src/scenario/numbers.js';
import type { Plugin, Scenario } from '../../src/scenario/scenario.js';
import { folded, shortened, spelledAs, suggestion } from '../../src/scenario/spelling.js';
import type { State } from '../../src/state.js';
import type { Axis } from './output.js';

/** A parameter's path or a state's name, and evenly spaced values from one end to the other. */
export interface Range {
  readonly path: string;
  readonly from: number;
  readonly to: number;
  readonly points: number;
}

export type Variable = Pick<StateVariable, 'name' | 'labels'>;

const MOST_POINTS = 1e6;
const POINTS_PER_STATE = 21;
const STEPS = 'simulation.stepsPerYear';
const EXAMPLE = '--vary sdf.riskAversion=1:10:19';

function parseRange(text: string): Record<keyof Range, string> {
  const [, path, from, to, points] = /^([^=]+)=([^:]+):([^:]+):([^:]+)$/.exec(text) ?? [];
  if (path === undefined) throw new InputError(`--vary: ${quoted(text)} is not path=from:to:points, as in ${EXAMPLE}.`);
  return { path: path.trim(), from, to, points };
}

function readRange(given: string | Range): Range {
  const range = typeof given === 'string' ? parseRange(given) : given;
  if (typeof range?.path !== 'string') throw new InputError(`--vary: give { path, from, to, points }, or ${EXAMPLE}.`);
  const refuse = (message: string): never => {
    throw new InputError(`--vary ${shortened(range.path)}: ${message}`);
  };
  const [from, to, points] = [range.from, range.to, range.points].map(
    (value) => readNumber(value) ?? refuse(notANumber(value, range.path).message),
  );
  if (!Number.isInteger(points) || points < 1) refuse(`the number of points must be a whole number, not ${points}.`);
  if (!Number.isFinite(to - from)) refuse('the ends are too far apart to compute with.');
  if (points === 1 && from !== to) refuse(`one point cannot span ${from} to ${to}. Give 2 or more.`);
  if (points > 1 && from === to) refuse(`both ends are ${from}. Give two ends, or 1 point.`);
  return { path: range.path, from: Math.min(from, to), to: Math.max(from, to), points };
}

/** Reads `--vary`, and refuses a sweep past the limit before anything is built. */
export function readRanges(given: readonly (string | Range)[]): Range[] {
  if (given.length > 2) throw new InputError(`--vary: give it once or twice, not ${given.length} times.`);
  const ranges = given.map(readRange);
  const points = ranges.reduce((product, range) => product * range.points, 1);
  if (points > MOST_POINTS) {
    throw new InputError(
      `--vary: ${points.toLocaleString('en-US')} points are past the limit of 1,000,000. Ask for fewer.`,
    );
  }
  return ranges;
}

/** Rounded, so that a value meant to be 1 or 0 is exactly that: models have special cases there. */
function evenlySpaced({ from, to, points }: Omit<Range, 'path'>, whole = false): number[] {
  const scale = Math.max(Math.abs(from), Math.abs(to));
  const values = Array.from({ length: points }, (_, i) => {
    if (i === 0 || i === points - 1) return i === 0 ? from : to;
    const value = from + ((to - from) * i) / (points - 1);
    return Math.abs(value) < 1e-14 * scale ? 0 : Number(value.toPrecision(14));
  });
  return [...new Set(whole ? values.map(Math.round) : values)];
}

function stateAxis({ name, labels }: Variable, range: Omit<Range, 'path'>): Axis {
  const values = evenlySpaced(range, labels !== undefined);
  return { name, kind: 'state', values, own: null, ...(labels && { whole: true, labels }) };
}

/** Each state that moves, over the range in which it spends about 99% of its time, and at its place in `own`. */
export function stationaryAxes(states: readonly StateVariable[], own: State): Axis[] {
  return states.flatMap((state, i) => {
    const { labels, range } = state;
    if (range[0] === range[1]) return [];
    if (labels) return stateAxis(state, { from: 0, to: labels.length - 1, points: labels.length });
    const axis = stateAxis(state, { from: range[0], to: range[1], points: POINTS_PER_STATE });
    return { ...axis, values: [...new Set([...axis.values, own[i]])].sort((a, b) => a - b) };
  });
}

/** The axis of a parameter, or undefined if the path names none. One may hold no number yet, as `sizes.scaleToMean`. */
export function parameterAxis(range: Range, scenario: Scenario, plugins: readonly Plugin[]): Axis | undefined {
  const own = parameterValues(scenario);
  const path = segments(range.path).join('.');
  const settable = (): string | undefined =>
    takesNumber(scenario, path, (range.from + range.to) / 2, plugins) ? path : undefined;
  const name = spelledAs(path, [...own.keys()]) ?? settable();
  if (name === undefined) return;
  const whole = name === STEPS;
  return {
    name,
    kind: 'parameter',
    values: evenlySpaced(range, whole),
    own: own.get(name) ?? null,
    ...(whole && { whole }),
  };
}

function parameterValues({ economy, sdf, assets, simulation }: Scenario): Map<string, number> {
  return new Map([...numbersIn({ economy, sdf, assets }, '', true), [STEPS, simulation.stepsPerYear]]);
}

/** The axis of the state that a range names. If it names nothing, the error gives the nearest path or state. */
export function namedStateAxis(range: Range, scenario: Scenario, states: readonly Variable[]): Axis {
  const names = states.map(({ name }) => name);
  const name = spelledAs(range.path, names);
  if (name !== undefined) return stateAxis(states[names.indexOf(name)], range);
  const known = [...names, ...parameterValues(scenario).keys()];
  const lastKey = (path: string): string => folded(segments(path).at(-1) ?? '');
  const sameEnd = known.filter((path) => lastKey(path) === lastKey(range.path) || path.startsWith(`${range.path}.`));
  const cure =
    sameEnd.length === 1 ? `Did you mean ${sameEnd[0]}?` : suggestion(range.path, sameEnd[0] ? sameEnd : known);
  throw new InputError(`--vary ${shortened(range.path)}: is not a parameter or a state that can be swept. ${cure}`);
}
