import { type Document, LineCounter, parseDocument, visit, type YAMLError } from 'yaml';
import { InputError } from '../errors.js';
import { type Fields, isFields, quoted } from './fields.js';
import { parseLongJson } from './long-json.js';
import { withoutNumberRuns } from './number-runs.js';
import { PlacedError, withOrigin } from './origin.js';
import { shortened } from './spelling.js';
import { offsetOf, plainData, type Refuse } from './yaml-data.js';

export const SCENARIO_LIMIT_BYTES = 50_000_000;
/** More would cost the YAML parser many seconds, and in the end the whole heap. */
const MOST_YAML_VALUES = 200_000;
const CURLY_QUOTED = /(?<=^|[\s[{,:])(?:[“„”]([^“”„"\n]*)[”“]|[‘’]([^‘\n]{0,200}?)’)(?=[ ]*(?:$|[:,\]}#]))/gm;

interface Parsed {
  readonly document: Document;
  readonly lines: LineCounter;
}

function parseYaml(text: string): Parsed {
  const lines = new LineCounter();
  // The library's own search for duplicate keys is quadratic.
  const options = { lineCounter: lines, uniqueKeys: false, prettyErrors: false, resolveKnownTags: false };
  return { document: parseDocument(text, { ...options, schema: 'core' }), lines };
}

function usesCurlyQuotes(document: Document): boolean {
  let found = document.errors.length > 0;
  if (found) return found;
  visit(document, {
    Scalar(_key, { type, source }) {
      found ||= type === 'PLAIN' && /^[“„”‘’]/.test(source ?? '');
    },
  });
  return found;
}

/** Parses what a word processor may have touched. Curly quotes count as quotes only where they stand in for them. */
function parseTyped(text: string): Parsed {
  const parsed = parseYaml(text);
  if (!/[“„”‘’]/.test(text) || !usesCurlyQuotes(parsed.document)) return parsed;
  return parseYaml(text.replace(CURLY_QUOTED, (_all, double, single) => JSON.stringify(double ?? single)));
}

function syntaxFault({ code, message }: YAMLError): string {
  if (code === 'TAB_AS_INDENT') return 'a tab indents this line. YAML takes spaces only: replace each tab with two.';
  if (code === 'MULTIPLE_DOCS') return 'a second document starts here. Keep one scenario in a file.';
  const cure =
    code === 'BLOCK_AS_IMPLICIT_KEY'
      ? 'Check the indentation, and put quotes round a text that holds a colon.'
      : 'Check the indentation, brackets and quotes.';
  return `this is not valid YAML or JSON (${shortened(message.split('\n')[0])}). ${cure}`;
}

function hasTooManyValues(text: string): boolean {
  const startOfValue = /[,[{]|: |- /g;
  let count = 0;
  while (count <= MOST_YAML_VALUES && startOfValue.test(text)) count++;
  return count > MOST_YAML_VALUES;
}

/** Reads YAML or JSON into a scenario that is not yet checked. Later errors about it give `name` and the line. */
export function parseScenario(text: string, name = 'scenario'): Fields {
  if (text.length > SCENARIO_LIMIT_BYTES) throw new PlacedError(`${name}: is over the limit of 50 MB for a scenario.`);
  const clean = text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    // A Markdown fence pasted with the text, or a comment in JSON, becomes a YAML comment and keeps its line.
    .replace(/^```|^ *\/\/(?= )/gm, '#');
  const json = parseLongJson(clean, name);
  if (json) return json;

  const { text: shorter, runs } = withoutNumberRuns(clean);
  if (hasTooManyValues(shorter)) {
    throw new PlacedError(
      `${name}: is over the limit of 200,000 YAML values beside lists of numbers. Write valid JSON.`,
    );
  }
  const { document, lines } = parseTyped(shorter);
  const lineAt = (offset: number): number => Math.max(1, lines.linePos(offset).line);
  const refuse: Refuse = (offset, field, message) => {
    throw new PlacedError([`${name}:${lineAt(offset)}`, field, message].filter(Boolean).join(': '), field);
  };
  const error = document.errors.find(({ code }) => code === 'TAB_AS_INDENT') ?? document.errors[0];
  if (error) refuse(error.pos[0], '', syntaxFault(error));
  const data = plainData(document.contents, '', runs, refuse);
  if (!isFields(data)) {
    const found = data === null ? 'is empty' : `holds ${quoted(data)}`;
    const cure = 'A scenario is a map with `economy` and `sdf`; `disaster-mc show wachter-2013` prints one.';
    return refuse(0, '', `${found}. ${cure}`);
  }
  return withOrigin(data, { file: name, lineOf: (field) => lineAt(offsetOf(document.contents, field)) });
}

/** Reads the value of `--set field=text`, which is YAML. */
export function parseValue(text: string, field: string): unknown {
  const { document } = parseTyped(text);
  const refuse: Refuse = (_offset, _field, message) => {
    throw new InputError(`--set ${shortened(field)}: ${message}`);
  };
  const isText = /^(title|notes)$/i.test(field) && !/^(["']|null$)/.test(text);
  if (isText) return text;
  if (document.errors.length > 0) refuse(0, field, syntaxFault(document.errors[0]));
  return plainData(document.contents, field, new Map(), refuse);
}
