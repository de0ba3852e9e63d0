import type { Comparisons } from '../../src/approximation.js';
import { InputError, NoSolution } from '../../src/errors.js';
import { evaluate, lazy, type Result } from '../../src/results.js';
import { namingOverflow } from '../../src/scenario/magnitudes.js';
import { buildModel } from '../../src/scenario/model.js';
import { withParameters } from '../../src/scenario/resolve.js';
import type { Plugin, Scenario } from '../../src/scenario/scenario.js';
import { type NamedState, stateAt } from '../../src/scenario/state-at.js';
import type { State } from '../../src/state.js';
import type { Column, Coordinates, Missing, StressRow } from './output.js';
import { PluginFault } from './plugin-entry.js';
import { approximationsWith } from './registry.js';
import { type BuiltSubject, type Entry, isExact, NOT_EXACT, subjectOf } from './subject.js';

/** What every point of a sweep starts from. */
export interface Ground {
  readonly scenario: Scenario;
  readonly at: NamedState;
  /** The coordinates that are states. The others are the paths of parameters. */
  readonly states: readonly string[];
}

/** A row, but for where it stands. */
type Cell = Omit<StressRow, keyof Column | 'parameters'>;

/** Two values this close differ by rounding alone, even if one is 0. */
const ROUNDING = 1e-15;
/** The default method of several states is itself an approximation, which can fail where the model has a solution. */
const ONLY_APPROXIMATION_FAILS = /^utility is finite, but/;

function lacking(missing: Missing, reason: string | undefined): Cell {
  // The method is not the user's to choose here.
  const cause = reason?.replace(/ Use --method \S+$/, '');
  return { approximate: null, exact: null, relativeError: null, missing, reason: cause };
}

/** What a failure to build a model, or to find a state in it, means for each of its rows. */
function cellOf(error: unknown): Cell {
  if (error instanceof NoSolution) {
    return lacking(ONLY_APPROXIMATION_FAILS.test(error.message) ? 'approximation' : 'model', error.message);
  }
  if (!(error instanceof InputError) || error instanceof PluginFault) throw error;
  return lacking('parameters', error.message.replace(/^--at /, ''));
}

function compared(approximate: Result, exact: Result, se?: () => number): Cell {
  const values = { approximate: approximate.value, exact: exact.value };
  if (exact.value === null) return { ...lacking('model', exact.reason), ...values };
  if (approximate.value === null) return { ...lacking('approximation', approximate.reason), ...values };
  const relativeError = approximate.value / exact.value - 1;
  const error = se && evaluate(se).value;
  const spread = typeof error === 'number' && { se: error };
  if (Math.abs(exact.value) < ROUNDING && Math.abs(approximate.value) < ROUNDING && !(Math.abs(relativeError) < 1e15)) {
    return { ...values, relativeError: 0, ...spread };
  }
  if (Number.isFinite(relativeError)) return { ...values, relativeError, ...spread };
  return { ...values, relativeError: null, reason: 'the exact value is 0, so no error is relative to it' };
}

/** The approximations on one model. What does not depend on the state is computed once. */
class Comparer {
  private readonly comparisons = new Map<string, () => Comparisons | undefined>();
  private readonly ofModel = new Map<Column, Cell>();

  constructor(
    readonly subject: BuiltSubject,
    entries: readonly Entry[],
  ) {
    for (const { name } of entries) {
      const namesakes = (): Entry[] => entries.filter((entry) => entry.name === name);
      this.comparisons.set(
        name,
        lazy(() =>
          namesakes()
            .map((entry) => entry.compare(subject))
            .find(Boolean),
        ),
      );
    }
  }

  cell(column: Column, state: State): Cell {
    const known = this.ofModel.get(column);
    if (known) return known;
    const { approximation, quantity } = column;
    const { atState = {}, ofModel = {} } = this.comparisons.get(approximation)?.() ?? {};
    const isOfModel = Object.hasOwn(ofModel, quantity);
    if (!isOfModel && !Object.hasOwn(atState, quantity)) {
      if (!isExact(this.subject.model)) return lacking('model', NOT_EXACT);
      return lacking('approximation', 'it does not apply at these parameters');
    }
    const comparison = isOfModel ? ofModel[quantity] : atState[quantity];
    const { approximate, exact, se } = typeof comparison === 'function' ? { approximate: comparison } : comparison;
    const cell = compared(
      evaluate(() => namingOverflow(() => approximate(state))),
      evaluate(() => (exact ? exact(state) : this.subject.exact(quantity, state))),
      se && (() => se(state)),
    );
    if (isOfModel) this.ofModel.set(column, cell);
    return cell;
  }
}

/** Bisections of several columns often visit the same points, and a line of states has one model. */
const MODELS_KEPT = 32;

/** Gives any column's row at any point. */
export class Evaluator {
  private readonly entries: readonly Entry[];
  private readonly comparers = new Map<string, () => Comparer>();

  constructor(
    private readonly ground: Ground,
    private readonly plugins: readonly Plugin[],
  ) {
    this.entries = approximationsWith(plugins);
  }

  rowsAt(parameters: Coordinates, columns: readonly Column[]): StressRow[] {
    const { at, states } = this.ground;
    const place = lazy(() => {
      const comparer = this.comparerAt(parameters);
      const swept = Object.entries(parameters).filter(([name]) => states.includes(name));
      return [comparer, stateAt(comparer.subject.model, { ...at, ...Object.fromEntries(swept) })] as const;
    });
    return columns.map((column) => {
      const { approximation, quantity } = column;
      try {
        const [comparer, state] = place();
        return { parameters, approximation, quantity, ...comparer.cell(column, state) };
      } catch (error) {
        return { parameters, approximation, quantity, ...cellOf(error) };
      }
    });
  }

  private comparerAt(point: Coordinates): Comparer {
    const { ground, plugins, comparers } = this;
    const values = Object.entries(point).filter(([name]) => !ground.states.includes(name));
    const key = JSON.stringify(values);
    const comparer =
      comparers.get(key) ??
      lazy(() => {
        const scenario = withParameters(ground.scenario, Object.fromEntries(values), plugins);
        const model = namingOverflow(() => buildModel(scenario, plugins));
        return new Comparer(subjectOf(model, plugins), this.entries);
      });
    comparers.delete(key);
    comparers.set(key, comparer);
    if (comparers.size > MODELS_KEPT) comparers.delete(comparers.keys().next().value as string);
    return comparer();
  }
}
