// What loading needs from Node. A bundler for the browser puts browser-host.ts in its place.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readBytes } from '../files/bytes.js';
import { notUnicode } from '../files/encoding.js';
import { toUtf8 } from '../files/text.js';
import { InputError } from '../src/errors.js';
import { BUNDLED_NAMES } from '../src/scenario/bundled.js';
import type { Fields } from '../src/scenario/fields.js';
import { originOf, withOrigin } from '../src/scenario/origin.js';
import { parseScenario, SCENARIO_LIMIT_BYTES } from '../src/scenario/parse.js';
import type { ScenarioSource } from '../src/scenario/scenario.js';
import { shortened, spelledAs, suggestion } from '../src/scenario/spelling.js';

/** Western text seldom has three such characters in a row, and other scripts read as Windows-1252 always do. */
const GARBLED = /[^\p{ASCII}]{3}/u;

async function readScenarioText(path: string): Promise<Fields> {
  const { utf8, encoding } = await toUtf8(await readBytes(path, SCENARIO_LIMIT_BYTES), path);
  const text = utf8.toString();
  const data = parseScenario(text, path);
  const isDoubtful = encoding === 'Windows-1252' && GARBLED.test(text);
  return isDoubtful ? withOrigin(data, { ...originOf(data), warnings: [notUnicode(path)] }) : data;
}

/** The unchecked scenario in a file or a dataset. A bundled name in another spelling is returned as it is. */
export async function readScenarioFile(path: string): Promise<ScenarioSource> {
  const { isDataset, readDatasetMetadata } = await import('./datasets/metadata.js');
  if (isDataset(path)) return withOrigin({ ...(await readDatasetMetadata(path)).scenario }, { file: path });
  if (existsSync(path)) return readScenarioText(path);
  if (spelledAs(path, BUNDLED_NAMES)) return path;
  const withEnding = ['.yaml', '.yml', '.json', '.txt'].map((ending) => path + ending).find(existsSync);
  const cure = withEnding ? `Did you mean ${withEnding}?` : suggestion(basename(path, extname(path)), BUNDLED_NAMES);
  throw new InputError(`${shortened(path)}: there is no such file or bundled scenario. ${cure}`);
}

/** A table of disaster sizes. A relative path starts from the folder of the scenario's file, if there is one. */
export async function readSizesFile(path: string, scenarioFile?: string): Promise<Fields> {
  const { readSizes } = await import('../files/sizes.js');
  const located = scenarioFile === undefined || isAbsolute(path) ? path : join(dirname(scenarioFile), path);
  // A scenario written on Windows names its table with backslashes.
  return readSizes(existsSync(located) ? located : located.replaceAll('\\', '/'));
}

function importCure(path: string, { code, name }: NodeJS.ErrnoException): string {
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') return ' A plug-in is JavaScript, in a file whose name ends in .mjs.';
  return name === 'SyntaxError' && !path.endsWith('.mjs') ? ' If the syntax is right, end its name in .mjs.' : '';
}

export async function importModule(path: string): Promise<{ default?: unknown }> {
  const url = path.startsWith('file:') ? new URL(path) : pathToFileURL(resolve(path));
  if (!existsSync(url) || !statSync(url).isFile()) {
    throw new InputError(`${path}: there is no such plug-in file. Check the name and the folder.`);
  }
  try {
    return await import(url.href);
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const cause = error.message.split('\n')[0].replace(/\.$/, '');
    throw new InputError(`${path}: the plug-in failed to load: ${cause}.${importCure(path, error)}`);
  }
}
