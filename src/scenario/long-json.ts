import { duplicateKey } from './faults.js';
import { below, type Fields, segments } from './fields.js';
import { PlacedError, withOrigin } from './origin.js';
import { folded, shortened } from './spelling.js';
import { DEEPEST, TOO_DEEP } from './yaml-data.js';

/** Past this length JSON goes to the built-in parser, which is a hundred times as fast as YAML's. */
const LONG_JSON = 1_000_000;
/** Each takes the built-in parser some hundred bytes. */
const MOST_PARTS = 1_000_000;
const SEED = /(?<=[{,]\s{0,99}"seed"\s{0,9}:\s{0,9})(-?\d[\d.eE+-]*)/;

/** A map or a list that has been opened. */
interface Open {
  readonly field: string;
  readonly keys?: Set<string>;
  /** The key or the index now being read. A map has none between a comma and its next key. */
  at?: string | number;
}

/** A key, or the start of a map or a list. */
interface Part {
  readonly field: string;
  readonly offset: number;
  readonly depth: number;
  readonly isRepeat?: boolean;
}

function endOfString(text: string, start: number): number {
  let end = start + 1;
  while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
  return end;
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** What the built-in parser does not tell: where each key stands, and whether it came before. */
function* partsOf(text: string): Generator<Part> {
  const opened: Open[] = [];
  let open: Open = { field: '', at: '' };
  for (let offset = 0; offset < text.length; offset++) {
    const mark = text[offset];
    if (mark === '"') {
      const end = endOfString(text, offset);
      if (open.keys && open.at === undefined) {
        const key = String(parsed(text.slice(offset, end + 1)));
        yield { field: below(open.field, shortened(key)), offset, depth: opened.length, isRepeat: open.keys.has(key) };
        open.keys.add(key);
        open.at = shortened(key);
      }
      offset = end;
    } else if (mark === ',') {
      open.at = open.keys ? undefined : Number(open.at) + 1;
    } else if (mark === '{' || mark === '[') {
      const field = below(open.field, open.at ?? '');
      yield { field, offset, depth: opened.push(open) };
      open = mark === '{' ? { field, keys: new Set() } : { field, at: 0 };
    } else if (mark === '}' || mark === ']') {
      open = opened.pop() ?? open;
    }
  }
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The line of a field, or else of the deepest part of its path that is there. */
function lineOf(text: string, field: string): number {
  const spelling = (path: string): string => `${segments(path).map(folded).join('.')}.`;
  const wanted = spelling(field);
  let best = { field: '', offset: 0 };
  for (const part of partsOf(text)) {
    if (part.field.length > best.field.length && wanted.startsWith(spelling(part.field))) best = part;
  }
  return lineAt(text, best.offset);
}

/** Reads a long scenario that is valid JSON. Any other text gives undefined, and is left to the YAML parser. */
export function parseLongJson(text: string, name: string): Fields | undefined {
  if (text.length < LONG_JSON || !/^\s*\{/.test(text)) return undefined;
  let count = 0;
  let repeat: Part | undefined;
  for (const part of partsOf(text)) {
    if (part.depth > DEEPEST) throw new PlacedError(`${name}:${lineAt(text, part.offset)}: ${TOO_DEEP}`);
    if (++count > MOST_PARTS) throw new PlacedError(`${name}: is over the limit of 1,000,000 keys, maps and lists.`);
    if (part.isRepeat) repeat ??= part;
  }
  // A seed is its text: as a number, one of 20 digits would be rounded.
  const data = parsed(text.replace(SEED, '"$1"')) as Fields | undefined;
  if (data && repeat) {
    const { field, offset } = repeat;
    throw new PlacedError(`${name}:${lineAt(text, offset)}: ${field}: ${duplicateKey(field).message}`, field);
  }
  return data && withOrigin(data, { file: name, lineOf: (field) => lineOf(text, field) });
}
