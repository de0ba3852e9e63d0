import { isAlias, isMap, isScalar, isSeq, type Node, type Scalar, type YAMLMap, type YAMLSeq } from 'yaml';
import { duplicateKey } from './faults.js';
import { below, isFields, segments } from './fields.js';
import { type NumberRuns, numbersOf, withNumberRuns } from './number-runs.js';
import { commaFault } from './numbers.js';
import { folded, shortened } from './spelling.js';

export const DEEPEST = 40;
export const TOO_DEEP = `the text is nested more than ${DEEPEST} deep, as no scenario is.`;
/** Enough for a chain of 1,000 states whose rows are all one alias. */
const MOST_ALIASED_VALUES = 2_000_000;

/** Throws for a fault at this offset of the text. */
export type Refuse = (offset: number, field: string, message: string) => never;

interface Reading {
  readonly refuse: Refuse;
  readonly runs: NumberRuns;
  readonly anchors: Map<string, { readonly value: unknown; readonly count: number }>;
  /** The values read so far, counting all that each alias stands for. */
  count: number;
  aliased: number;
}

function start(node: unknown): number {
  return (node as Node | null)?.range?.[0] ?? 0;
}

function isDigits(node: unknown, pattern: RegExp): node is Scalar {
  return isScalar(node) && node.type === 'PLAIN' && pattern.test(node.source ?? '');
}

/** Inside brackets a comma parts entries, so 0,25 arrives as two of them. This is the number that they spelt. */
function splitNumber(whole: unknown, fraction: unknown): string | undefined {
  if (!isDigits(whole, /^[-+\u2212]?\d+$/) || !isDigits(fraction, /^\d+%?$/)) return undefined;
  return whole.range?.[1] === start(fraction) - 1 ? `${whole.source},${fraction.source}` : undefined;
}

function readList({ items, flow }: YAMLSeq, field: string, depth: number, reading: Reading): unknown[] {
  const inPairs = (item: unknown, i: number): boolean =>
    (splitNumber(item, items[i + 1]) !== undefined) === (i % 2 === 0);
  if (flow && items.length > 2 && items.every(inPairs)) {
    reading.refuse(start(items[0]), field, commaFault(splitNumber(items[0], items[1]) ?? '') ?? 'has a decimal comma.');
  }
  const list: unknown[] = [];
  for (const item of items) {
    const run = isScalar(item) ? numbersOf(item.value, reading.runs) : undefined;
    reading.count += run?.length ?? 0;
    list.push(...(run ?? [readNode(item, below(field, list.length), depth + 1, reading)]));
  }
  return list;
}

function readMap({ items }: YAMLMap, field: string, depth: number, reading: Reading): object {
  const entries = new Map<string, unknown>();
  const merged: [string, unknown][] = [];
  for (const [i, { key, value }] of items.entries()) {
    if (!isScalar(key)) return reading.refuse(start(key), field, 'a key must be a name, as in `drift: 0.02`.');
    const name = typeof key.value === 'string' ? key.value : (key.source ?? '');
    const inner = below(field, shortened(name));
    const next = items[i + 1];
    const fault = next && next.value === null && commaFault(splitNumber(value, next.key) ?? '');
    if (fault) reading.refuse(start(value), inner, fault);
    if (entries.has(name)) reading.refuse(start(key), inner, duplicateKey(inner).message);
    const data = readNode(value, inner, depth + 1, reading);
    if (name === '<<' && isFields(data)) merged.push(...Object.entries(data));
    else entries.set(name, data);
  }
  return Object.fromEntries([...merged, ...entries]);
}

function readScalar({ value, source }: Scalar, field: string, runs: NumberRuns): unknown {
  if (typeof value === 'string') return withNumberRuns(value, runs);
  // A seed is its text: as a number, one of 20 digits would be rounded.
  return typeof value === 'number' && /(^|\.)seed$/i.test(field) ? source : value;
}

function readNode(node: unknown, field: string, depth: number, reading: Reading): unknown {
  const { refuse, anchors } = reading;
  if (depth > DEEPEST) refuse(start(node), '', TOO_DEEP);
  if (isAlias(node)) {
    const anchor = anchors.get(node.source);
    if (!anchor) return refuse(start(node), field, `the alias *${shortened(node.source)} follows no finished anchor.`);
    reading.count += anchor.count;
    reading.aliased += anchor.count;
    if (reading.aliased > MOST_ALIASED_VALUES) {
      refuse(start(node), field, 'the aliases multiply past the limit of 2,000,000 values. Write the values out.');
    }
    return anchor.value;
  }
  const before = reading.count++;
  let value: unknown = null;
  if (isMap(node)) value = readMap(node, field, depth, reading);
  else if (isSeq(node)) value = readList(node, field, depth, reading);
  else if (isScalar(node)) value = readScalar(node, field, reading.runs);
  const anchor = (node as Node | null)?.anchor;
  if (anchor) anchors.set(anchor, { value, count: reading.count - before });
  return value;
}

/** A parsed YAML node as plain data. `field` is its own path. */
export function plainData(node: unknown, field: string, runs: NumberRuns, refuse: Refuse): unknown {
  return readNode(node, field, 0, { refuse, runs, anchors: new Map(), count: 0, aliased: 0 });
}

/** The offset of a field in the text, or else of the deepest part of its path that is there. */
export function offsetOf(root: unknown, field: string): number {
  let node = root;
  let offset = start(root);
  let rest = segments(field).map(folded).join('.');
  while (rest !== '') {
    const children = isMap(node)
      ? node.items.map(({ key, value }) => ({ name: segments(String(key)).map(folded).join('.'), key, value }))
      : (isSeq(node) ? node.items : []).map((item, i) => ({ name: String(i), key: item, value: item }));
    // A key may itself hold dots, as those of `observed` do.
    const child =
      children.findLast(({ name }) => name === rest) ?? children.find(({ name }) => rest.startsWith(`${name}.`));
    if (!child) break;
    [node, offset, rest] = [child.value, start(child.key), rest.slice(child.name.length + 1)];
  }
  return offset;
}
