import { z } from 'zod';
import { InputError } from '../../errors.js';
import type { Matrix } from '../../numerics/linear.js';
import { sum } from '../../numerics/stable.js';
import { disasterFields, readDisasters } from '../yearly/disasters.js';
import { type Chain, DISASTER, normalised, transitionMatrix } from './economy.js';
import { longRunLaw, stateClasses } from './stationary.js';

const MOST_STATES = 1000;
/** Probabilities typed to four places, such as three of 0.3333, may miss 1 by this much. */
const ROUNDING = 2e-4;

const probabilities = z.array(z.number().min(0).max(1));

export const chainParameters = z.object({
  states: z
    .array(
      z.object({
        name: z.string().min(1).describe('What results and --at call the state'),
        growth: z.number().gt(-1).describe('Net growth of consumption in a year that ends in this state'),
      }),
    )
    .min(1)
    .max(MOST_STATES, 'is past the limit of 1,000 states')
    .describe('The normal states'),
  transitions: z.array(probabilities).describe('Row i is the law of the state that follows state i, given no disaster'),
  start: z.string().optional().describe('The state in which every path starts; by default, a stationary draw'),
  disasters: z
    .object({
      ...disasterFields,
      recovery: probabilities.optional().describe('Law of the state after a disaster; by default, the stationary law'),
    })
    .optional()
    .describe("Years in which consumption falls for good, in place of a normal state's growth"),
});

export type ChainParameters = z.infer<typeof chainParameters>;

const sumsToOne = (values: readonly number[]): boolean => Math.abs(sum(values) - 1) <= ROUNDING;
const shown = (value: number): number => Number(value.toPrecision(10));

function readNames(states: ChainParameters['states']): string[] {
  const names = states.map(({ name }) => name);
  names.forEach((name, i) => {
    const field = `economy.states.${i}.name`;
    if (name === DISASTER) throw new InputError(`"${DISASTER}" is kept for economy.disasters. Rename it.`, field);
    if (names.indexOf(name) < i) throw new InputError(`two states are called "${name}". Rename one.`, field);
  });
  return names;
}

function checkLength(values: readonly unknown[], count: number, what: string, field: string): void {
  if (values.length === count) return;
  throw new InputError(`needs ${what} for each of economy.states: it has ${values.length}, not ${count}.`, field);
}

function readLaw(values: readonly number[], what: string, cure: string, field: string): Float64Array {
  if (sumsToOne(values)) return normalised(Float64Array.from(values));
  throw new InputError(`${what} sums to ${shown(sum(values))}, not 1. ${cure}`, field);
}

function readTransitions(given: readonly number[][], names: readonly string[]): Matrix {
  checkLength(given, names.length, 'one row', 'economy.transitions');
  for (const [i, row] of given.entries()) checkLength(row, names.length, 'one entry', `economy.transitions.${i}`);
  const transposed = !given.every(sumsToOne) && names.every((_, j) => sumsToOne(given.map((row) => row[j])));
  const cure = transposed
    ? 'The columns sum to 1, so transpose the matrix: a row is the law of the next state.'
    : 'A row is the law of the next state, given no disaster.';
  return given.map((row, i) => readLaw(row, `row ${i + 1} (from "${names[i]}")`, cure, `economy.transitions.${i}`));
}

function listed(items: readonly string[]): string {
  return items.length > 8 ? `${items.slice(0, 8).join(', ')} and ${items.length - 8} more` : items.join(', ');
}

function readStart(start: string | undefined, transitions: Matrix, names: readonly string[]): number | undefined {
  if (start !== undefined) {
    if (names.includes(start)) return names.indexOf(start);
    throw new InputError(`"${start}" is not a normal state. Use one of ${listed(names)}.`, 'economy.start');
  }
  const closed = stateClasses(transitions).filter((found) => found.closed);
  if (closed.length === 1) return undefined;
  const classes = listed(closed.map(({ states }) => `{${listed(states.map((i) => names[i]))}}`));
  throw new InputError(
    `has no unique stationary law, since ${closed.length} classes of states are never left: ${classes}. Say where paths start, as in economy.start: ${names[closed[0].states[0]]}.`,
    'economy.transitions',
  );
}

export function readChain(given: ChainParameters): Chain {
  const names = readNames(given.states);
  const transitions = readTransitions(given.transitions, names);
  const start = readStart(given.start, transitions, names);
  const calm = longRunLaw(transitions, start ?? 0);
  const disasters = readDisasters(given.disasters);
  const { probability } = disasters;
  const logGrowth = given.states.map(({ growth }) => Math.log1p(growth));
  const rows = transitions.map((next) => ({ disaster: probability, next }));

  let recovery = calm;
  if (given.disasters?.recovery) {
    const field = 'economy.disasters.recovery';
    checkLength(given.disasters.recovery, names.length, 'one entry', field);
    recovery = readLaw(given.disasters.recovery, 'the list', 'It is the law of the state after a disaster.', field);
  }
  if (probability === 0) return { labels: names, logGrowth, rows, disasters, start, calm, population: calm };

  rows.push({ disaster: 0, next: recovery });
  const population =
    recovery === calm ? normalised(Float64Array.of(...calm, probability)) : longRunLaw(transitionMatrix(rows), 0);
  const labels = [...names, DISASTER];
  return { labels, logGrowth, rows, disasters, start, calm: Float64Array.of(...calm, 0), population };
}

/** Names the first row whose sum is further from 1 than a computer's rounding would leave it. */
export function roundingWarnings({ transitions }: ChainParameters): string[] {
  const row = transitions.findIndex((values) => Math.abs(sum(values) - 1) > 1e-8);
  if (row < 0) return [];
  return [`Row ${row + 1} of economy.transitions sums to ${shown(sum(transitions[row]))}. Rows were rescaled to 1.`];
}
