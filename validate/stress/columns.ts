import type { Comparison } from '../../src/approximation.js';
import { InputError } from '../../src/errors.js';
import { checkResultName } from '../../src/scenario/closed-forms.js';
import { quoted } from '../../src/scenario/fields.js';
import { folded, listed, suggestion } from '../../src/scenario/spelling.js';
import type { Described } from './output.js';
import type { PlannedColumn } from './plan.js';
import { approximationsWith } from './registry.js';
import type { BuiltSubject, Entry } from './subject.js';

/** A quantity with no exact side of its own must be a result, or every point would fail for one slip. */
function checkQuantity({ model }: BuiltSubject, name: string, quantity: string, given: Comparison<unknown>): void {
  if ((given as { exact?: unknown }).exact) return;
  try {
    checkResultName(model, quantity);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`the approximation ${quoted(name)}: ${error.message} Or give it as { approximate, exact }.`);
  }
}

function columnsOf({ name, compare }: Entry, subject: BuiltSubject): PlannedColumn[] {
  const { atState = {}, ofModel = {} } = compare(subject) ?? {};
  return Object.entries({ ...atState, ...ofModel }).map(([quantity, comparison]) => {
    checkQuantity(subject, name, quantity, comparison);
    return { approximation: name, quantity, atState: !Object.hasOwn(ofModel, quantity) };
  });
}

/** Whether a word is an approximation's name, or its first words: `grid` picks `grid-maximum` and `grid-states`. */
function picks(word: string, name: string): boolean {
  return folded(name) === folded(word) || name.toLowerCase().startsWith(`${word.toLowerCase()}-`);
}

function chosen(columns: PlannedColumn[], only: readonly string[], entries: readonly Entry[]): PlannedColumn[] {
  const names = [...new Set(columns.map(({ approximation }) => approximation))];
  const quantities = [...new Set(columns.map(({ quantity }) => quantity))];
  const ofNames = only.filter((word) => names.some((name) => picks(word, name)));
  const ofQuantities = only.filter((word) => !ofNames.includes(word)).map(folded);
  const stray = only.find((word) => !ofNames.includes(word) && !quantities.map(folded).includes(folded(word)));
  if (stray !== undefined) {
    const fault = entries.some(({ name }) => picks(stray, name))
      ? `does not apply to this model. Use ${listed(names)}.`
      : `is not an approximation or a quantity. ${suggestion(stray, [...names, ...quantities])}`;
    throw new InputError(`--only: ${quoted(stray)} ${fault}`);
  }
  const kept = columns.filter(
    ({ approximation, quantity }) =>
      (ofNames.length === 0 || ofNames.some((word) => picks(word, approximation))) &&
      (ofQuantities.length === 0 || ofQuantities.includes(folded(quantity))),
  );
  if (kept.length > 0) return kept;
  throw new InputError(`--only: those quantities are not given by ${listed(ofNames)}. Leave out one or the other.`);
}

/** The approximations that apply to a model and that `only` picks, and their quantities. */
export function planColumns(
  subject: BuiltSubject,
  only: readonly string[] = [],
): { columns: PlannedColumn[]; approximations: Described[] } {
  const entries = approximationsWith(subject.plugins);
  const offered = entries.map((entry) => columnsOf(entry, subject));
  if (offered.flat().length === 0) {
    const { economy, sdf } = subject.scenario;
    throw new InputError(
      `no approximation applies to ${sdf.type} in the ${economy.type} economy, for want of closed forms. Add one with --plugin.`,
    );
  }
  const columns = chosen(offered.flat(), only, entries);
  const approximations = entries.flatMap(({ name, source, formula, against = 'the closed form' }, i) => {
    const quantities = offered[i].filter((column) => columns.includes(column)).map(({ quantity }) => quantity);
    return quantities.length > 0 ? [{ name, source, formula, against, quantities }] : [];
  });
  return { columns, approximations };
}
