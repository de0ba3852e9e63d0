import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, stringify, visit } from 'yaml';
import { readText } from '../files/text.js';
import { isDataset } from '../simulate/datasets/metadata.js';
import { loadScenario } from '../simulate/load.js';
import { InputError } from '../src/errors.js';
import { BUNDLED_NAMES, bundledScenario } from '../src/scenario/bundled.js';
import { isFields } from '../src/scenario/fields.js';
import { parseScenario, SCENARIO_LIMIT_BYTES } from '../src/scenario/parse.js';
import type { Plugin, Scenario, ScenarioSource } from '../src/scenario/scenario.js';
import { folded } from '../src/scenario/spelling.js';

const STYLE = { lineWidth: 120, flowCollectionPadding: false };

/** The fitted scenario as the file `out`: its source with only the changed values rewritten, so that comments stay. */
export async function fittedText(
  source: ScenarioSource,
  fitted: Scenario,
  out: string,
  plugins: readonly Plugin[],
  warnings: string[],
): Promise<string> {
  if (/\.json$/i.test(out)) return `${JSON.stringify(fitted, null, 2)}\n`;
  if (typeof source !== 'string' || isDataset(source) || /\.json$/i.test(source)) return stringify(fitted, STYLE);

  const isFile = !BUNDLED_NAMES.includes(source) && existsSync(source);
  const saved = isFile ? await readText(source, SCENARIO_LIMIT_BYTES) : bundledScenario(source).text;
  const text = saved.replace(/[\u00a0\u202f]/g, ' ');
  const document = parseDocument(text, { intAsBigInt: true });
  const load = async (candidate: string): Promise<Scenario | undefined> => {
    try {
      return (await loadScenario(parseScenario(candidate, out), { plugins })).scenario;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  if (document.errors.length === 0) {
    if (isFile) repointFiles(document, dirname(source), dirname(out));
    // A later pass mends what an earlier one changed through an alias.
    for (let pass = 0; pass < 3; pass++) {
      const spliced = withNewScalars(text, document);
      if (isDeepStrictEqual(await load(spliced), fitted)) return spliced;
      const printed = document.toString(STYLE);
      const written = await load(printed);
      if (isDeepStrictEqual(written, fitted)) return printed;
      rewrite(document, document.contents, written ?? document.toJS(), fitted);
    }
  }
  warnings.push(`The comments of ${source} could not be kept in ${out}, which is written afresh.`);
  return stringify(fitted, STYLE);
}

/** The text with each new scalar in the place of its old one, and not a space changed beside. A new one has no `source`. */
function withNewScalars(text: string, document: Document): string {
  const pieces: string[] = [];
  let copied = 0;
  visit(document, {
    Scalar(_, { source, range, value }) {
      if (source !== undefined || !range) return;
      pieces.push(text.slice(copied, range[0]), typeof value === 'string' ? JSON.stringify(value) : String(value));
      copied = range[1];
    },
  });
  return pieces.join('') + text.slice(copied);
}

/** A table's path starts from the scenario's folder, so it changes when the scenario moves. */
function repointFiles(document: Document, from: string, to: string): void {
  visit(document, {
    Pair(_, { key, value }) {
      if (folded(String(key)) !== 'file' || !isScalar(value) || isAbsolute(String(value.value))) return;
      const moved = relative(to, resolve(from, String(value.value).replaceAll('\\', '/'))).replaceAll('\\', '/');
      if (moved !== value.value) Object.assign(value, { value: moved, source: undefined });
    },
  });
}

/** The node, which now stands for `before`, made to stand for `after`. It is changed in place as far as its form allows. */
function rewrite(document: Document, node: unknown, before: unknown, after: unknown): unknown {
  if (isDeepStrictEqual(before, after)) return node;
  if (isMap(node) && isFields(before) && isFields(after)) {
    for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
      if (isDeepStrictEqual(before[key], after[key])) continue;
      const pair = node.items.find((item) => folded(String(item.key)) === folded(key));
      if (after[key] === undefined) node.items = node.items.filter((item) => item !== pair);
      else if (pair) pair.value = rewrite(document, pair.value, before[key], after[key]);
      else node.add(document.createPair(key, rewrite(document, undefined, undefined, after[key])));
    }
    return node;
  }
  if (isSeq(node) && Array.isArray(before) && Array.isArray(after) && node.items.length === after.length) {
    node.items = node.items.map((item, i) => rewrite(document, item, before[i], after[i]));
    return node;
  }
  const fresh = document.createNode(after, { aliasDuplicateObjects: false });
  visit(fresh, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  if (!isNode(node)) return fresh;
  const { comment, commentBefore, spaceBefore, anchor, range } = node;
  return Object.assign(fresh, { comment, commentBefore, spaceBefore, anchor, range });
}
